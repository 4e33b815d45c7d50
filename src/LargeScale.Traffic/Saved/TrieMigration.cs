using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Reads a route set of version 1, which lists each origin's routes in a trie, and turns them into bushes.</summary>
/// <remarks>
/// It has no record of the graph and no gates. An origin's record is its zone; its trie's nodes but for the root (the distance
/// back to the parent, the arc); and its pairs (the distance on from the last destination, and the routes, each a node and a
/// flow). The vertices follow from the routes: the ends of arcs and zones that some route joins are one.
/// </remarks>
internal sealed class TrieMigration(RecordReader input, Groups arcLinks)
{
    /// <summary>A forest over the ends: each arc's tail and head, and then the source and sink of each class's zones.</summary>
    private readonly List<int> _joinedTo = [.. Enumerable.Range(0, 2 * arcLinks.Count)];
    private readonly double[] _arcFlows = new double[arcLinks.Count];
    private (int Parent, int Arc, double Flow)[] _nodes = [];

    public RouteSet Read(SavedLink[] links, int classCount)
    {
        var classes = RecordReader.List(classCount, ReadClass);
        var heads = Enumerable.Range(0, arcLinks.Count).Select(arc => Vertex(Head(arc))).ToArray();
        var order = Groups.ByKey(heads, _joinedTo.Count).Items;
        var graph = new Digraph(_joinedTo.Count, Array.ConvertAll(order, arc => Vertex(Tail(arc))), [.. heads.Order()]);
        var (numbers, starts, items) = (new int[order.Length], new int[order.Length + 1], new List<int>());
        for (var arc = 0; arc < order.Length; arc++)
        {
            items.AddRange(arcLinks[order[arc]]);
            (numbers[order[arc]], starts[arc + 1]) = (arc, items.Count);
        }

        var builder = new BushBuilder(graph);
        return new RouteSet(links, new Groups(starts, [.. items]), graph, Array.ConvertAll(classes, listed =>
        {
            var zones = Array.ConvertAll(listed.Zones, ends => new Gates(Vertex(ends.Source), Vertex(ends.Sink)));
            var origins = Array.ConvertAll(listed.Origins, origin => ToBush(origin, zones, numbers, builder));
            return new SavedClass(listed.Name, listed.ZoneIds, zones, origins);
        }));
    }

    private static int Tail(int arc) => 2 * arc;

    private static int Head(int arc) => (2 * arc) + 1;

    private static SavedOrigin ToBush(ListedOrigin listed, Gates[] zones, int[] arcNumbers, BushBuilder builder)
    {
        var origin = new Origin(zones, listed.Zone, listed.Trips, factor: 1);
        builder.Begin(origin.Source);
        Array.ForEach(listed.ArcFlows, used => builder.Add(arcNumbers[used.Arc], used.Flow));
        origin.Store(builder.BuildFor(origin), arcFlows: default);
        origin.Routes.RouteCount = listed.RouteCount;
        return new SavedOrigin(listed.Zone, origin.Routes);
    }

    private ListedClass ReadClass()
    {
        input.NextRecord();
        var (name, ids) = (input.Text(), RecordReader.List(input.Count(), input.Text));
        var zones = Array.ConvertAll(ids, _ => new Gates(NewEnd(), NewEnd()));
        return new ListedClass(name, ids, zones, RecordReader.List(input.Number(0, ids.Length + 1), () => ReadOrigin(zones)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ListedOrigin ReadOrigin(Gates[] zones)
    {
        input.NextRecord();
        var (zone, trips, routeCount) = (input.Number(0, zones.Length), new SparseRow(), 0);
        int EndOf(int node) => node == 0 ? zones[zone].Source : Head(_nodes[node].Arc);
        var nodes = Buffers.Cleared(ref _nodes, input.Count() + 1);
        for (var node = 1; node < nodes.Length; node++)
        {
            nodes[node] = (node - input.Number(1, node + 1), input.Number(0, arcLinks.Count), 0);
            Join(EndOf(nodes[node].Parent), Tail(nodes[node].Arc));
        }

        for (int pairsLeft = input.Count(), destination = -1; pairsLeft > 0; pairsLeft--)
        {
            destination += input.Number(1, zones.Length - destination);
            for (var left = input.Count(); left > 0; left--, routeCount++)
            {
                var (leaf, flow) = (input.Number(0, nodes.Length), input.Positive(most: double.MaxValue));
                nodes[leaf].Flow += flow;
                trips[destination] += flow;
                Join(EndOf(leaf), zones[destination].Sink);
            }
        }

        return new ListedOrigin(zone, trips, FlowsByArc(nodes), routeCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Arc, double Flow)[] FlowsByArc(Span<(int Parent, int Arc, double Flow)> nodes)
    {
        for (var node = nodes.Length - 1; node > 0; node--)
        {
            nodes[nodes[node].Parent].Flow += nodes[node].Flow;
            _arcFlows[nodes[node].Arc] += nodes[node].Flow;
        }

        var used = double.IsFinite(nodes[0].Flow * nodes.Length) ? new List<(int, double)>() : throw RecordReader.Damaged();
        foreach (var (_, arc, _) in nodes[1..])
        {
            if (_arcFlows[arc] > 0)
            {
                used.Add((arc, _arcFlows[arc]));
                _arcFlows[arc] = 0;
            }
        }

        return [.. used];
    }

    private int NewEnd()
    {
        _joinedTo.Add(_joinedTo.Count);
        return _joinedTo.Count - 1;
    }

    private void Join(int end, int other) => _joinedTo[Vertex(other)] = Vertex(end);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Vertex(int end)
    {
        while (_joinedTo[end] != end)
        {
            end = _joinedTo[end] = _joinedTo[_joinedTo[end]];
        }

        return end;
    }

    private sealed record ListedClass(string Name, string[] ZoneIds, Gates[] Zones, ListedOrigin[] Origins);

    private sealed record ListedOrigin(int Zone, SparseRow Trips, (int Arc, double Flow)[] ArcFlows, int RouteCount);
}
