namespace LargeScale.Traffic;

/// <summary>What can be read from one class's final routes and costs.</summary>
internal sealed class ClassAnalysis
{
    private readonly ClassState _state;
    private readonly IRouteFlows _routes;
    private readonly Hierarchy? _hierarchy;
    private readonly int? _threads;

    public ClassAnalysis(
        RoadGraph graph, Hierarchy? hierarchy, ClassState state, IRouteFlows routes, double[] times, int? threads)
    {
        (Graph, _hierarchy, _state, _routes, Times, _threads) = (graph, hierarchy, state, routes, times, threads);
        Lengths = graph.SumOverArcs(Array.ConvertAll(graph.Links, link => link.Length));
        Tolls = graph.SumOverArcs(state.Tolls);
        Costs = new double[graph.ArcCount];
        for (var arc = 0; arc < Costs.Length; arc++)
        {
            Costs[arc] = double.IsFinite(state.FixedCosts[arc])
                ? times[arc] + (state.TollFactor * Tolls[arc]) + (state.DistanceFactor * Lengths[arc])
                : double.PositiveInfinity;
        }
    }

    public RoadGraph Graph { get; }

    /// <summary>Generalised cost by arc, infinite where the class may not go.</summary>
    public double[] Costs { get; }

    public double[] Times { get; }

    public double[] Lengths { get; }

    public double[] Tolls { get; }

    public Skims GetSkims(CancellationToken cancellation)
    {
        using var threads = ThreadTeam.Limit(_threads);
        return Skimmer.Skim(this, _hierarchy ?? Hierarchy.TryBuild(Graph, _state.Zones.Length), _state, cancellation);
    }

    public SelectLinkResult SelectLinks(IEnumerable<string> linkIds)
    {
        using var threads = ThreadTeam.Limit(_threads);
        var (selected, trips) = (SelectArcs(Require.Texts(linkIds, "A selected link's id")), new ZoneMatrix(_state.ZoneIds));
        return new SelectLinkResult(Graph.SpreadOverLinks(_routes.Select(selected, trips)), trips);
    }

    public IEnumerable<Route> EnumerateRoutes()
    {
        var links = new List<int>();
        foreach (var (origin, destination, arcs, flow) in _routes.Enumerate())
        {
            links.Clear();
            var cost = 0.0;
            for (var at = 0; at < arcs.Count; at++)
            {
                links.AddRange(Graph.ArcLinks[arcs[^(at + 1)]]);
                cost += Costs[arcs[at]];
            }

            yield return new Route(_state.ZoneIds[origin], _state.ZoneIds[destination], [.. links], flow, cost);
        }
    }

    private bool[] SelectArcs(string[] linkIds)
    {
        var missing = linkIds.ToHashSet();
        var marks = Array.ConvertAll(Graph.Links, link => missing.Remove(link.Id) ? 1.0 : 0);
        return missing.Count == 0
            ? Array.ConvertAll(Graph.SumOverArcs(marks), count => count > 0)
            : throw Require.Invalid($"The network has no link with id '{linkIds.First(missing.Contains)}'.");
    }
}
