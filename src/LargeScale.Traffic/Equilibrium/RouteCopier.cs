using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LargeScale.Traffic;

/// <summary>One thread's means to retrace an origin's saved routes, link by link, in the present graph.</summary>
/// <remarks>A route is kept only if it is still a path that its class may take from its origin to its destination.</remarks>
internal sealed class RouteCopier(RoadGraph graph, ArcMap map)
{
    private static readonly Place Lost = default(Place) with { Node = -1 };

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
        Retrace(saved.Nodes);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Retrace(ReadOnlySpan<TrieNode> saved)
    {
        var places = Buffers.Grow(ref _places, saved.Length);
        var (sameArcs, tails) = (map.SameArcs, graph.Tails);
        places[0] = new Place(Node: 0, _source, Arc: 0, LinksLeft: 0, Depth: 0, Key: 0);
        for (var node = 1; node < saved.Length; node++)
        {
            ref var before = ref places[saved[node].Parent];
            var arc = sameArcs[saved[node].Arc];
            places[node] = arc >= 0 && before.LinksLeft == 0 && before.Vertex == tails[arc]
                ? Append(before, arc, linksLeft: 0)
                : Follow(before, map.SavedArcLinks[saved[node].Arc]);
        }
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

    private Place Follow(Place place, ReadOnlySpan<int> links)
    {
        foreach (var link in links)
        {
            place = Follow(place, link);
        }

        return place;
    }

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

        return links[0] == link ? Append(Reach(place, graph.Tails[arc]), arc, links.Length - 1) : Lost;
    }

    /// <summary>Goes on to a vertex over arcs that hold no link: a turn, or a passage to or from a zone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Place Reach(Place place, int vertex)
    {
        if (place.Node < 0 || place.LinksLeft > 0)
        {
            return Lost;
        }

        if (place.Vertex == vertex)
        {
            return place;
        }

        foreach (var arc in graph.Outbound[place.Vertex])
        {
            if (graph.Heads[arc] == vertex && graph.ArcLinks[arc].IsEmpty)
            {
                return Append(place, arc, linksLeft: 0);
            }
        }

        return Lost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Place Append(in Place place, int arc, int linksLeft)
    {
        if (place.Node < 0 || place.Depth == graph.ArcCount || !double.IsFinite(_costs[arc]))
        {
            return Lost;
        }

        _nodes.Add(new TrieNode(place.Node, arc));
        return new Place(_nodes.Count, graph.Heads[arc], arc, linksLeft, place.Depth + 1, place.Key + ArcKeys.Of(arc));
    }

    /// <summary>How far a saved route has got: to a new trie node and its vertex, but for some links of the last arc.</summary>
    private readonly record struct Place(int Node, int Vertex, int Arc, int LinksLeft, int Depth, ulong Key);
}
