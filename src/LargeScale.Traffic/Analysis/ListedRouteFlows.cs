namespace LargeScale.Traffic;

/// <summary>The routes that the solve found, as its tries list them.</summary>
internal sealed class ListedRouteFlows(RoadGraph graph, OriginRoutes[] origins) : IRouteFlows
{
    public double[] Select(bool[] selected, ZoneMatrix trips)
    {
        var (arcFlows, passed, nodeFlows) = (new double[graph.ArcCount], Array.Empty<bool>(), Array.Empty<double>());
        foreach (var origin in origins)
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

        return arcFlows;
    }

    public IEnumerable<ArcRoute> Enumerate()
    {
        var arcs = new List<int>();
        foreach (var origin in origins)
        {
            for (var pair = 0; pair < origin.Destinations.Length; pair++)
            {
                for (var at = origin.FirstRoute[pair]; at < origin.FirstRoute[pair + 1]; at++)
                {
                    if (origin.Routes[at] is { Flow: > 0 } route)
                    {
                        arcs.Clear();
                        for (var node = route.Leaf; node > 0; node = origin.Nodes[node].Parent)
                        {
                            arcs.Add(origin.Nodes[node].Arc);
                        }

                        yield return new ArcRoute(origin.Zone, origin.Destinations[pair], arcs, route.Flow);
                    }
                }
            }
        }
    }

    public void CountTurns(Action<int, int, double> add)
    {
        var (arcFlows, flows, lastLinks) = (new double[graph.ArcCount], Array.Empty<double>(), Array.Empty<int>());
        foreach (var origin in origins)
        {
            var nodes = origin.Nodes;
            origin.AddFlowsTo(arcFlows, ref flows);
            Buffers.Grow(ref lastLinks, nodes.Length)[0] = -1;
            for (var node = 1; node < nodes.Length; node++)
            {
                var links = graph.ArcLinks[nodes[node].Arc];
                var before = lastLinks[nodes[node].Parent];
                lastLinks[node] = links.IsEmpty ? before : links[^1];
                if (before >= 0 && !links.IsEmpty)
                {
                    add(before, links[0], flows[node]);
                }
            }
        }
    }
}
