namespace LargeScale.Traffic;

/// <summary>One class's bushes at an equilibrium. They are found afresh whenever they are wanted, and never stored.</summary>
internal sealed class ClassBushes
{
    // The groups depend on the size alone, so sums over them are the same for any number of threads.
    private const int MaxGroups = 64;

    private readonly Hierarchy? _hierarchy;
    private readonly double[] _costs;
    private readonly double _bound, _tie;

    /// <param name="traffic">The equilibrium. It may change afterwards, but for its routes.</param>
    /// <param name="state">The class.</param>
    /// <param name="hierarchy">The graph's hierarchy.</param>
    /// <param name="tie">The cost by which an arc may lengthen a shortest path.</param>
    public ClassBushes(TrafficState traffic, ClassState state, Hierarchy? hierarchy, double tie)
    {
        (Graph, State, _hierarchy, _tie, _costs) = (traffic.Graph, state, hierarchy, tie, new double[traffic.Graph.ArcCount]);
        traffic.GetCosts(state, _costs);
        _bound = tie + _costs.Where((_, arc) => state.Flows[arc] > 0).Sum();
    }

    public RoadGraph Graph { get; }

    public ClassState State { get; }

    private int Batches => Lanes.Batches(State.Origins.Length);

    /// <summary>Every bush in turn. Each lasts until the next.</summary>
    public IEnumerable<Bush> InOrder() => Enumerate(NewBuilder(NewMetric()), ..Batches);

    /// <summary>Hands groups of bushes to the threads, and returns what each group gave.</summary>
    public T[] InGroups<T>(Func<IEnumerable<Bush>, T> gather)
    {
        var (metric, results) = (NewMetric(), new T[Math.Min(Batches, MaxGroups)]);
        var builders = new PerWorker<BushBuilder>(() => NewBuilder(metric));
        ThreadTeam.For(results.Length, (group, worker) =>
            results[group] = gather(Enumerate(builders[worker], Parts.Of(Batches, group, results.Length))));
        return results;
    }

    /// <summary>The sum of what each group of bushes adds to a vector by arc.</summary>
    public double[] SumByArc(Action<IEnumerable<Bush>, double[]> add)
    {
        var sum = new double[Graph.ArcCount];
        var parts = InGroups(bushes =>
        {
            var part = new double[sum.Length];
            add(bushes, part);
            return part;
        });
        Array.ForEach(parts, part => ColumnKernels.Add(part, sum));
        return sum;
    }

    private Metric NewMetric()
    {
        var metric = new Metric(Graph, _hierarchy);
        metric.Set(_costs, _bound);
        return metric;
    }

    /// <summary>The metric rounds each arc of a path by up to a unit.</summary>
    private BushBuilder NewBuilder(Metric metric) => new(metric, State.Zones, (long)(_tie / metric.Unit) + Graph.VertexCount);

    private IEnumerable<Bush> Enumerate(BushBuilder builder, Range batches)
    {
        var origins = State.Origins.Take((batches.Start.Value * Lanes.Count)..(batches.End.Value * Lanes.Count));
        foreach (var batch in origins.Chunk(Lanes.Count))
        {
            builder.Paths.Search(Array.ConvertAll(batch, origin => State.Zones[origin.Zone].Source));
            for (var lane = 0; lane < batch.Length; lane++)
            {
                yield return builder.Build(batch[lane], lane);
            }
        }
    }
}
