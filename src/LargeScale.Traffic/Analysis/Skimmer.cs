using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>One thread's means to add up cost, time, distance and toll along shortest-path trees.</summary>
internal sealed class Skimmer(ClassAnalysis analysis, Metric metric, Gates[] zones)
{
    // A path that uses less of the metric's range than this may have lost a near tie. It is sought again on a finer scale.
    private const double LeastRangeUsed = 1e-6;

    private readonly ShortestPaths _paths = new(metric);
    private readonly Totals[] _totals = new Totals[metric.Graph.VertexCount];
    private readonly bool[] _known = new bool[metric.Graph.VertexCount];
    private readonly int[] _path = new int[metric.Graph.VertexCount];
    private readonly double[][] _rows = [.. Enumerable.Range(0, 4).Select(_ => new double[zones.Length])];

    public static Skims Skim(ClassAnalysis analysis, Hierarchy? hierarchy, ClassState state, CancellationToken cancellation)
    {
        var (skims, metric) = (new Skims(state.ZoneIds), new Metric(analysis.Graph, hierarchy));
        var skimmers = new PerWorker<Skimmer>(() => new Skimmer(analysis, metric, state.Zones));
        var doubts = new double[Lanes.Batches(state.Zones.Length)];
        Array.Fill(doubts, double.PositiveInfinity);
        var bound = Math.Min(Metric.SumOfFinite(analysis.Costs), double.MaxValue);
        for (; doubts.Any(doubt => doubt > 0); bound = 2 * doubts.Max())
        {
            metric.Set(analysis.Costs, bound);
            ThreadTeam.For(doubts.Length, (batch, worker) =>
            {
                cancellation.ThrowIfCancellationRequested();
                if (doubts[batch] > 0)
                {
                    doubts[batch] = skimmers[worker].SkimBatch(batch * Lanes.Count, skims, doubts[batch], LeastRangeUsed * bound);
                }
            });
        }

        return skims;
    }

    /// <summary>Skims the pairs that so far cost no more than <paramref name="doubt"/>.</summary>
    /// <returns>The highest of their costs that is below <paramref name="leastSure"/>, or 0.</returns>
    private double SkimBatch(int first, Skims skims, double doubt, double leastSure)
    {
        ZoneMatrix[] matrices = [skims.Cost, skims.Time, skims.Distance, skims.Toll];
        var sources = Array.ConvertAll(zones[first..Math.Min(first + Lanes.Count, zones.Length)], zone => zone.Source);
        _paths.Search(sources);
        var dearest = 0.0;
        for (var lane = 0; lane < sources.Length; lane++)
        {
            for (var skim = 0; skim < matrices.Length; skim++)
            {
                matrices[skim].GetRow(first + lane, _rows[skim]);
            }

            dearest = Math.Max(dearest, SkimOrigin(first + lane, lane, doubt, leastSure));
            for (var skim = 0; skim < matrices.Length; skim++)
            {
                matrices[skim].SetRow(first + lane, _rows[skim]);
            }
        }

        return dearest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SkimOrigin(int origin, int lane, double doubt, double leastSure)
    {
        Array.Clear(_known);
        (_known[zones[origin].Source], _totals[zones[origin].Source]) = (true, default);
        var dearest = 0.0;
        for (var zone = 0; zone < zones.Length; zone++)
        {
            if (zone != origin && _rows[0][zone] <= doubt)
            {
                var sink = zones[zone].Sink;
                var totals = _paths.Distance(lane, sink) < Metric.Infinite ? TotalsTo(sink, lane) : Totals.NoRoute;
                (_rows[0][zone], _rows[1][zone], _rows[2][zone], _rows[3][zone]) = totals;
                dearest = Math.Max(dearest, totals.Cost < leastSure ? totals.Cost : 0);
            }
        }

        return dearest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Totals TotalsTo(int vertex, int lane)
    {
        var (graph, length) = (metric.Graph, 0);
        for (; !_known[vertex]; vertex = graph.Tails[_path[length++]])
        {
            _path[length] = _paths.LastArc(lane, vertex);
        }

        var sum = _totals[vertex];
        while (length > 0)
        {
            var arc = _path[--length];
            sum = new Totals(
                sum.Cost + analysis.Costs[arc],
                sum.Time + analysis.Times[arc],
                sum.Length + analysis.Lengths[arc],
                sum.Toll + analysis.Tolls[arc]);
            (_known[graph.Heads[arc]], _totals[graph.Heads[arc]]) = (true, sum);
        }

        return sum;
    }

    private readonly record struct Totals(double Cost, double Time, double Length, double Toll)
    {
        private const double None = double.PositiveInfinity;

        public static Totals NoRoute => new(None, None, None, None);
    }
}
