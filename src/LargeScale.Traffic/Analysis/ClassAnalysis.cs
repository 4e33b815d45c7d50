namespace LargeScale.Traffic;

/// <summary>What can be read from one class's final routes and costs.</summary>
internal sealed class ClassAnalysis
{
    private readonly ClassState _state;
    private readonly Hierarchy? _hierarchy;
    private readonly int? _threads;

    public ClassAnalysis(RoadGraph graph, Hierarchy? hierarchy, ClassState state, double[] times, int? threads)
    {
        (Graph, _hierarchy, _state, Times, _threads) = (graph, hierarchy, state, times, threads);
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
        var selected = SelectArcs(Require.Texts(linkIds, "A selected link's id"));
        var (arcFlows, trips) = (new double[Graph.ArcCount], new ZoneMatrix(_state.ZoneIds));
        var (passed, nodeFlows) = (Array.Empty<bool>(), Array.Empty<double>());
        foreach (var origin in _state.Origins)
        {
            var nodes = origin.Nodes;
            Buffers.Cleared(ref passed, nodes.Length);
            for (var node = 1; node < nodes.Length; node++)
            {
                passed[node] = passed[nodes[node].Parent] | selected[nodes[node].Arc];
            }

            Buffers.Cleared(ref nodeFlows, nodes.Length);
            for (var pair = 0; pair < origin.Destinations.Length; pair++)
            {
                foreach (var route in origin.RoutesOf(pair))
                {
                    if (passed[route.Leaf])
                    {
                        nodeFlows[route.Leaf] += route.Flow;
                        trips.Add(origin.Zone, origin.Destinations[pair], route.Flow);
                    }
                }
            }

            TrieKernels.Load(nodes, nodeFlows, arcFlows);
        }

        return new SelectLinkResult(Graph.SpreadOverLinks(arcFlows), trips);
    }

    public IEnumerable<Route> EnumerateRoutes()
    {
        var links = new List<int>();
        foreach (var origin in _state.Origins)
        {
            for (var pair = 0; pair < origin.Destinations.Length; pair++)
            {
                for (var at = origin.FirstRoute[pair]; at < origin.FirstRoute[pair + 1]; at++)
                {
                    if (origin.Routes[at] is { Flow: > 0 } route)
                    {
                        origin.GetLinks(route.Leaf, Graph.ArcLinks, links);
                        var (from, to) = (_state.ZoneIds[origin.Zone], _state.ZoneIds[origin.Destinations[pair]]);
                        yield return new Route(from, to, [.. links], route.Flow, CostOf(origin.Nodes, route.Leaf));
                    }
                }
            }
        }
    }

    private double CostOf(ReadOnlySpan<TrieNode> nodes, int leaf)
    {
        var cost = 0.0;
        for (var node = leaf; node > 0; node = nodes[node].Parent)
        {
            cost += Costs[nodes[node].Arc];
        }

        return cost;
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
