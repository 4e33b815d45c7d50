using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>All that belongs to one origin of one class: its pairs, and their routes in a trie of shared prefixes.</summary>
/// <remarks>
/// Node 0 is the empty route, and a parent always precedes its children. So one pass forward prices every route, one pass
/// backward loads them, and two routes' common prefix is found by stepping back from whichever node is later.
/// </remarks>
internal sealed class OriginRoutes(int zone, int[] destinations, double[] trips)
{
    private TrieNode[] _nodes = [default];
    private RouteFlow[] _routes = [];
    private int _nodeCount = 1;
    private int _droppedRoutes;

    /// <summary>The origin's position among its class's zones.</summary>
    public int Zone { get; } = zone;

    /// <summary>Each pair's destination zone, in rising order.</summary>
    public int[] Destinations { get; } = destinations;

    public double[] Trips { get; } = trips;

    /// <summary>Pair p has the routes from FirstRoute[p] up to FirstRoute[p + 1]: none if it is unreachable.</summary>
    public int[] FirstRoute { get; } = new int[destinations.Length + 1];

    /// <summary>The number of routes that had flow at the last <see cref="Tidy"/>.</summary>
    public int UsedRouteCount { get; private set; }

    /// <summary>About the number of routes beyond one for each pair.</summary>
    public int SpareRouteCount => Math.Max(0, FirstRoute[^1] - Destinations.Length);

    public bool HasPairWithoutRoute
    {
        get
        {
            var pair = 0;
            while (pair < Destinations.Length && FirstRoute[pair] < FirstRoute[pair + 1])
            {
                pair++;
            }

            return pair < Destinations.Length;
        }
    }

    public Span<TrieNode> Nodes => _nodes.AsSpan(0, _nodeCount);

    public Span<RouteFlow> Routes => _routes.AsSpan(0, FirstRoute[^1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<RouteFlow> RoutesOf(int pair) => _routes.AsSpan(FirstRoute[pair], FirstRoute[pair + 1] - FirstRoute[pair]);

    public void AppendNodes(ReadOnlySpan<TrieNode> nodes)
    {
        Buffers.Grow(ref _nodes, _nodeCount + nodes.Length, keep: _nodeCount);
        nodes.CopyTo(_nodes.AsSpan(_nodeCount));
        _nodeCount += nodes.Length;
    }

    /// <summary>Adds routes to the given pairs, which must not fall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddRoutes(ReadOnlySpan<int> pairs, ReadOnlySpan<RouteFlow> routes)
    {
        Buffers.Grow(ref _routes, FirstRoute[^1] + routes.Length, keep: FirstRoute[^1]);
        for (int pair = Destinations.Length - 1, waiting = routes.Length; waiting > 0; pair--)
        {
            var end = FirstRoute[pair + 1];
            FirstRoute[pair + 1] += waiting;
            for (; waiting > 0 && pairs[waiting - 1] == pair; waiting--)
            {
                _routes[end + waiting - 1] = routes[waiting - 1];
            }

            for (var route = end - 1; route >= FirstRoute[pair]; route--)
            {
                _routes[route + waiting] = _routes[route];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RememberFlows()
    {
        foreach (ref var route in Routes)
        {
            route.MeasuredFlow = route.Flow;
        }
    }

    public void RestoreFlows()
    {
        foreach (ref var route in Routes)
        {
            route.Flow = route.MeasuredFlow;
        }
    }

    /// <summary>
    /// Removes the routes that carry no flow and carried none at the last measurement, and in time their nodes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Tidy(ref int[] scratch)
    {
        var (routes, firstRoute) = (_routes, FirstRoute);
        var (route, kept, used) = (0, 0, 0);
        for (var pair = 1; pair < firstRoute.Length; pair++)
        {
            for (var end = firstRoute[pair]; route < end; route++)
            {
                var next = routes[kept] = routes[route];
                used += next.Flow > 0 ? 1 : 0;
                kept += next.Flow + next.MeasuredFlow > 0 ? 1 : 0;
            }

            firstRoute[pair] = kept;
        }

        UsedRouteCount = used;
        _droppedRoutes += route - kept;
        if (_droppedRoutes > kept / 4)
        {
            DropUnusedNodes(ref scratch);
        }
    }

    /// <summary>Removes the nodes that lie on no route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DropUnusedNodes(ref int[] scratch)
    {
        _droppedRoutes = 0;
        var nodes = Nodes;
        var places = Buffers.Cleared(ref scratch, nodes.Length);
        foreach (ref var route in Routes)
        {
            places[route.Leaf] = 1;
        }

        _nodeCount = TrieKernels.Compact(nodes, places);
        foreach (ref var route in Routes)
        {
            route.Leaf = places[route.Leaf];
        }
    }

    /// <summary>Adds the routes' flows to their arcs, and leaves the flow through each node in a buffer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddFlowsTo(Span<double> arcFlows, ref double[] buffer)
    {
        var nodeFlows = Buffers.Cleared(ref buffer, _nodeCount);
        foreach (ref var route in Routes)
        {
            nodeFlows[route.Leaf] += route.Flow;
        }

        TrieKernels.Load(Nodes, nodeFlows, arcFlows);
    }
}
