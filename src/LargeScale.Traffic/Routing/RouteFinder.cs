using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>One thread's means to compare an origin's routes with its shortest paths, and to add those that it lacks.</summary>
internal sealed class RouteFinder(Metric metric)
{
    private const double ShareOfMeanSaving = 0.3;

    private readonly int[] _nodeAt = new int[metric.Graph.VertexCount];
    private readonly ulong[] _keyAt = new ulong[metric.Graph.VertexCount];
    private readonly int[] _path = new int[metric.Graph.VertexCount];
    private readonly TrieNode[] _newNodes = new TrieNode[metric.Graph.VertexCount];
    private RouteFlow[] _newRoutes = [];
    private double[] _savings = [];
    private long[] _prices = [];
    private int[] _pairs = [];
    private int[] _flags = [];
    private int[] _shortest = [];

    public ShortestPaths Paths { get; } = new(metric);

    /// <summary>Puts the trips of each pair that has no route on its shortest path, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RouteMissingPairs(OriginRoutes origin, Gates[] zones, int lane)
    {
        var pairs = Buffers.Grow(ref _pairs, origin.Destinations.Length);
        var count = 0;
        for (var pair = 0; pair < pairs.Length; pair++)
        {
            if (origin.RoutesOf(pair).IsEmpty && Paths.Distance(lane, zones[origin.Destinations[pair]].Sink) < Metric.Infinite)
            {
                pairs[count++] = pair;
            }
        }

        AddShortestRoutes(origin, zones, lane, pairs[..count]);
    }

    /// <summary>Prices an origin's routes, and adds with no flow the shortest paths that save enough.</summary>
    /// <remarks>
    /// Enough is a share of the path's cost: at least <paramref name="leastSaving"/>, and near the origin's mean.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Excess Extend(OriginRoutes origin, Gates[] zones, int lane, double leastSaving)
    {
        var savings = Buffers.Grow(ref _savings, origin.Destinations.Length);
        var excess = Price(origin, zones, lane, savings, out var shortestCost);
        var threshold = Math.Max(leastSaving, ShareOfMeanSaving * excess.OfBestRoutes / shortestCost);
        var pairs = Buffers.Grow(ref _pairs, savings.Length);
        var count = 0;
        for (var pair = 0; pair < savings.Length; pair++)
        {
            pairs[count] = pair;
            count += savings[pair] > threshold ? 1 : 0;
        }

        AddShortestRoutes(origin, zones, lane, pairs[..count]);
        return excess;
    }

    /// <summary>
    /// Finds the excess, and for each pair the share of its shortest path's cost by which its best route is dearer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Excess Price(OriginRoutes origin, Gates[] zones, int lane, Span<double> savings, out double shortestCost)
    {
        var prices = Buffers.Grow(ref _prices, origin.Nodes.Length);
        TrieKernels.Price(origin.Nodes, metric.Weights, prices);
        double total = 0, ofBest = 0, routed = 0, cost = 1;
        for (var pair = 0; pair < savings.Length; pair++)
        {
            var routes = origin.RoutesOf(pair);
            var shortest = Paths.Distance(lane, zones[origin.Destinations[pair]].Sink);
            var saving = routes.IsEmpty ? 0 : long.MaxValue;
            foreach (ref var route in routes)
            {
                // A route that has lost its flow may cost more than the metric's range, and wrap round.
                var above = (prices[route.Leaf] - shortest) & long.MaxValue;
                total += route.Flow * above;
                saving = Math.Min(saving, above);
            }

            savings[pair] = saving / (shortest + 1.0);
            var trips = routes.IsEmpty ? 0 : origin.Trips[pair];
            (routed, ofBest, cost) = (routed + trips, ofBest + (trips * saving), cost + (trips * shortest));
        }

        shortestCost = cost * metric.Unit;
        return new Excess(total * metric.Unit, ofBest * metric.Unit, routed * metric.Unit);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddShortestRoutes(OriginRoutes origin, Gates[] zones, int lane, ReadOnlySpan<int> pairs)
    {
        if (pairs.IsEmpty)
        {
            return;
        }

        FindShortestPrefixes(origin.Nodes, zones[origin.Zone].Source, lane);
        var routes = Buffers.Grow(ref _newRoutes, pairs.Length);
        var (tails, heads, nodeAt, keyAt, path) = (metric.Graph.Tails, metric.Graph.Heads, _nodeAt, _keyAt, _path);
        var (firstNew, added) = (origin.Nodes.Length, 0);
        for (var at = 0; at < pairs.Length; at++)
        {
            var (vertex, length) = (zones[origin.Destinations[pairs[at]]].Sink, 0);
            for (; nodeAt[vertex] < 0; vertex = tails[path[length++]])
            {
                path[length] = Paths.LastArc(lane, vertex);
            }

            var (node, key) = (nodeAt[vertex], keyAt[vertex]);
            while (length > 0)
            {
                var arc = path[--length];
                _newNodes[added] = new TrieNode(node, arc);
                nodeAt[heads[arc]] = node = firstNew + added++;
                keyAt[heads[arc]] = key += ArcKeys.Of(arc);
            }

            var flow = origin.RoutesOf(pairs[at]).IsEmpty ? origin.Trips[pairs[at]] : 0;
            routes[at] = new RouteFlow { Leaf = node, Key = key, Flow = flow };
        }

        origin.AppendNodes(_newNodes.AsSpan(0, added));
        origin.AddRoutes(pairs, routes);
    }

    /// <summary>Notes, for each vertex, a trie node whose route is a shortest path to it. New routes branch off there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindShortestPrefixes(ReadOnlySpan<TrieNode> nodes, int source, int lane)
    {
        var (heads, nodeAt, keyAt) = (metric.Graph.Heads, _nodeAt, _keyAt);
        var shortest = Buffers.Grow(ref _shortest, nodes.Length);
        var count = TrieKernels.ListShortest(nodes, Paths.Tight, lane, Buffers.Grow(ref _flags, nodes.Length), shortest);
        var keys = Buffers.Grow(ref _prices, nodes.Length);
        Array.Fill(nodeAt, -1);
        (nodeAt[source], keyAt[source], keys[0]) = (0, 0, 0);
        foreach (var node in shortest[..count])
        {
            var arc = nodes[node].Arc;
            keys[node] = keys[nodes[node].Parent] + (long)ArcKeys.Of(arc);
            (nodeAt[heads[arc]], keyAt[heads[arc]]) = (node, (ulong)keys[node]);
        }
    }
}
