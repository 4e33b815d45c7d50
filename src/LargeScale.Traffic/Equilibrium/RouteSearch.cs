using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>The means to search for shortest paths at each class's present costs.</summary>
internal sealed class RouteSearch
{
    private readonly TrafficState _traffic;
    private readonly PerWorker<ShortestPaths> _paths;

    public RouteSearch(TrafficState traffic)
    {
        _traffic = traffic;
        Hierarchy = Hierarchy.TryBuild(traffic.Graph, traffic.Classes.Max(state => state.Origins.Length));
        Metrics = Array.ConvertAll(traffic.Classes, _ => new Metric(traffic.Graph, Hierarchy));
        Costs = Array.ConvertAll(traffic.Classes, _ => new double[traffic.Graph.ArcCount]);
        _paths = new PerWorker<ShortestPaths>(() => new ShortestPaths(Metrics[0]));
    }

    public Hierarchy? Hierarchy { get; }

    /// <summary>By class.</summary>
    public Metric[] Metrics { get; }

    /// <summary>By class and arc.</summary>
    public double[][] Costs { get; }

    /// <summary>Takes the present costs, on a scale that holds any path.</summary>
    public void FollowAllCosts() => Follow((costs, _) => Metric.SumOfFinite(costs));

    /// <summary>
    /// Takes the present costs, on a scale that holds the routes in use and a margin. So an absurdly dear arc that nobody takes
    /// costs no precision.
    /// </summary>
    public void FollowCosts(double margin = 0) => Follow((costs, flows) => margin + SumOfUsed(costs, flows));

    /// <summary>A worker's shortest paths, set to a group's class.</summary>
    public ShortestPaths PathsFor(OriginGroup group, int worker)
    {
        _paths[worker].Metric = Metrics[group.Class];
        return _paths[worker];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SumOfUsed(double[] costs, double[] flows)
    {
        var sum = 0.0;
        for (var arc = 0; arc < costs.Length; arc++)
        {
            sum += flows[arc] > 0 ? costs[arc] : 0;
        }

        return sum;
    }

    private void Follow(Func<double[], double[], double> bound) => ThreadTeam.For(Metrics.Length, (position, _) =>
    {
        _traffic.GetCosts(_traffic.Classes[position], Costs[position]);
        Metrics[position].Set(Costs[position], bound(Costs[position], _traffic.Classes[position].Flows));
    });
}
