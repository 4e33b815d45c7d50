using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LargeScale.Traffic;

/// <summary>One thread's means to retrace an origin's saved routes, link by link, in the present graph.</summary>
/// <remarks>A route is kept only if it is still a path that its class may take from its origin to its destination.</remarks>
internal sealed class RouteCopier(RoadGraph graph, ArcMap map)
{
    private static readonly Place Lost = new(-1, 0, 0, 0, 0);

    private readonly List<TrieNode> _nodes = [];
    private readonly List<int> _pairs = [];
    private readonly List<RouteFlow> _routes = [];
    private Place[] _places = [];
    private int[] _scratch = [];
    private double[] _costs = [];
    private int _source;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Copy(OriginRoutes saved, OriginRoutes origin, ClassState state, int[] savedZones)
    {
        (_costs, _source) = (state.FixedCosts, state.Zones[origin.Zone].Source);
        _nodes.Clear();
        _pairs.Clear();
        _routes.Clear();
        var savedNodes = saved.Nodes;
        var places = Buffers.Grow(ref _places, savedNodes.Length);
        places[0] = default;
        for (var node = 1; node < savedNodes.Length; node++)
        {
            var place = places[savedNodes[node].Parent];
            foreach (var link in map.SavedArcLinks[savedNodes[node].Arc])
            {
                place = Follow(place, link);
            }

            places[node] = place;
        }

        for (var pair = 0; pair < origin.Destinations.Length; pair++)
        {
            var destination = origin.Destinations[pair];
            var savedPair = pair < saved.Destinations.Length && saved.Destinations[pair] == savedZones[destination]
                ? pair
                : Array.BinarySearch(saved.Destinations, savedZones[destination]);
            if (savedPair >= 0)
            {
                CopyPair(saved.RoutesOf(savedPair), pair, state.Zones[destination].Sink, origin.Trips[pair]);
            }
        }

        origin.AppendNodes(CollectionsMarshal.AsSpan(_nodes));
        origin.AddRoutes(CollectionsMarshal.AsSpan(_pairs), CollectionsMarshal.AsSpan(_routes));
        origin.DropUnusedNodes(ref _scratch);
    }

    /// <summary>Keeps the pair's surviving routes, and scales their flows to its trips.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyPair(ReadOnlySpan<RouteFlow> saved, int pair, int sink, double trips)
    {
        var (first, total) = (_routes.Count, 0.0);
        foreach (var route in saved)
        {
            if (route.Flow > 0 && Reach(_places[route.Leaf], sink) is { Node: >= 0 } end)
            {
                _routes.Add(new RouteFlow { Leaf = end.Node, Key = end.Key, Flow = route.Flow });
                _pairs.Add(pair);
                total = Math.Min(total + route.Flow, double.MaxValue);
            }
        }

        foreach (ref var route in CollectionsMarshal.AsSpan(_routes)[first..])
        {
            route.Flow = route.Flow / total * trips;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Place Follow(Place place, int link)
    {
        var arc = map.ArcOfLink[link];
        if (place.Node < 0 || arc < 0)
        {
            return Lost;
        }

        var links = graph.ArcLinks[arc];
        if (place.LinksLeft > 0)
        {
            return arc == place.Arc && links[^place.LinksLeft] == link ? place with { LinksLeft = place.LinksLeft - 1 } : Lost;
        }

        return links[0] == link ? Append(Reach(place, graph.Tails[arc]), arc) : Lost;
    }

    /// <summary>Goes on to a vertex over arcs that hold no link: a turn, or a passage to or from a zone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Place Reach(Place place, int vertex)
    {
        if (place.Node < 0 || place.LinksLeft > 0)
        {
            return Lost;
        }

        var here = place.Node == 0 ? _source : graph.Heads[place.Arc];
        if (here == vertex)
        {
            return place;
        }

        foreach (var arc in graph.Outbound[here])
        {
            if (graph.Heads[arc] == vertex && graph.ArcLinks[arc].IsEmpty)
            {
                return Append(place, arc);
            }
        }

        return Lost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Place Append(Place place, int arc)
    {
        if (place.Node < 0 || place.Depth == graph.ArcCount || !double.IsFinite(_costs[arc]))
        {
            return Lost;
        }

        _nodes.Add(new TrieNode(place.Node, arc));
        var linksLeft = Math.Max(0, graph.ArcLinks[arc].Length - 1);
        return new Place(_nodes.Count, arc, linksLeft, place.Depth + 1, place.Key + ArcKeys.Of(arc));
    }

    /// <summary>How far a saved route has got: to a new trie node, with some of its arc's links still to come.</summary>
    private readonly record struct Place(int Node, int Arc, int LinksLeft, int Depth, ulong Key);
}
