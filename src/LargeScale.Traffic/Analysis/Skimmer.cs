using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>One thread's means to add up cost, time, distance and toll along shortest-path trees.</summary>
internal sealed class Skimmer(ClassAnalysis analysis, Metric metric, Gates[] zones)
{
    // If the dearest path uses less of the metric's range than this, near ties could be settled wrongly.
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
        var dearest = new double[(state.Zones.Length + Lanes.Count - 1) / Lanes.Count];
        for (var bound = Metric.SumOfFinite(analysis.Costs); ; bound = 2 * dearest.Max())
        {
            metric.Set(analysis.Costs, bound);
            ThreadTeam.For(dearest.Length, (batch, worker) =>
            {
                cancellation.ThrowIfCancellationRequested();
                dearest[batch] = skimmers[worker].SkimBatch(batch * Lanes.Count, skims);
            });
            if (dearest.Length == 0 || dearest.Max() == 0 || dearest.Max() >= LeastRangeUsed * bound)
            {
                return skims;
            }
        }
    }

    /// <returns>The highest finite cost.</returns>
    private double SkimBatch(int first, Skims skims)
    {
        var sources = Array.ConvertAll(zones[first..Math.Min(first + Lanes.Count, zones.Length)], zone => zone.Source);
        _paths.Search(sources);
        var dearest = 0.0;
        for (var lane = 0; lane < sources.Length; lane++)
        {
            dearest = Math.Max(dearest, SkimOrigin(first + lane, lane));
            skims.Cost.SetRow(first + lane, _rows[0]);
            skims.Time.SetRow(first + lane, _rows[1]);
            skims.Distance.SetRow(first + lane, _rows[2]);
            skims.Toll.SetRow(first + lane, _rows[3]);
        }

        return dearest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SkimOrigin(int origin, int lane)
    {
        Array.Clear(_known);
        (_known[zones[origin].Source], _totals[zones[origin].Source]) = (true, default);
        var dearest = 0.0;
        for (var zone = 0; zone < zones.Length; zone++)
        {
            var reached = _paths.Distance(lane, zones[zone].Sink) < Metric.Infinite;
            var totals = zone == origin ? default : reached ? TotalsTo(zones[zone].Sink, lane) : Totals.NoRoute;
            (_rows[0][zone], _rows[1][zone], _rows[2][zone], _rows[3][zone]) = totals;
            dearest = Math.Max(dearest, reached ? totals.Cost : 0);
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
