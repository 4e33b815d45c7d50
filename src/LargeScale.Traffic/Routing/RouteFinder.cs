using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>One thread's means to compare an origin's routes with its shortest paths, and to add those that it lacks.</summary>
internal sealed class RouteFinder(Metric metric)
{
    private readonly int[] _nodeAt = new int[metric.Graph.VertexCount];
    private readonly ulong[] _keyAt = new ulong[metric.Graph.VertexCount];
    private readonly int[] _path = new int[metric.Graph.VertexCount];
    private readonly TrieNode[] _newNodes = new TrieNode[metric.Graph.VertexCount];
    private RouteFlow[] _newRoutes = [];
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

    /// <summary>Gives each pair its shortest path, with no flow, if that saves more than a share of the path's cost.</summary>
    /// <returns>The cost that the origin's trips pay above their shortest paths.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Extend(OriginRoutes origin, Gates[] zones, int lane, double minSaving)
    {
        var prices = Buffers.Grow(ref _prices, origin.Nodes.Length);
        TrieKernels.Price(origin.Nodes, metric.Weights, prices);
        var pairs = Buffers.Grow(ref _pairs, origin.Destinations.Length);
        var (count, excess) = (0, 0.0);
        for (var pair = 0; pair < pairs.Length; pair++)
        {
            var shortest = Paths.Distance(lane, zones[origin.Destinations[pair]].Sink);
            var saving = long.MaxValue;
            foreach (ref var route in origin.RoutesOf(pair))
            {
                // A route that has lost its flow may cost more than the metric's range, and wrap round.
                var above = (prices[route.Leaf] - shortest) & long.MaxValue;
                excess += route.Flow * above;
                saving = Math.Min(saving, above);
            }

            pairs[count] = pair;
            count += (saving > minSaving * shortest) & (shortest < Metric.Infinite) ? 1 : 0;
        }

        AddShortestRoutes(origin, zones, lane, pairs[..count]);
        return excess * metric.Unit;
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
