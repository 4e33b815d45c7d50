namespace LargeScale.Traffic;

/// <summary>One step of a route: a link, a turn, or the free passage between a zone and one of its nodes.</summary>
/// <param name="Tail">The vertex where the step starts.</param>
/// <param name="Head">The vertex where it ends.</param>
/// <param name="Link">The link's position, or -1.</param>
/// <param name="Turn">The turn, if the network lists it.</param>
internal readonly record struct Step(int Tail, int Head, int Link = -1, Turn? Turn = null);

/// <summary>The vertices where a zone's trips start and end.</summary>
internal readonly record struct Gates(int Source, int Sink);

/// <summary>Turns a network into a plain directed graph, in which every path is an allowed route.</summary>
/// <remarks>
/// A node is one vertex, unless it bars through traffic (one vertex to arrive at and one to leave from) or has listed
/// turns (one vertex for each link's end, joined by a step for each turn). So turns cost nothing where there are none.
/// </remarks>
internal sealed class Junctions
{
    private readonly Network _network;
    private readonly Gates[] _nodes;
    private readonly Dictionary<int, (List<int> Inbound, List<int> Outbound)> _expanded = [];

    public Junctions(Network network)
    {
        _network = network;
        _nodes = new Gates[network.Nodes.Count];
        for (var node = 0; node < _nodes.Length; node++)
        {
            var vertex = VertexCount++;
            _nodes[node] = new Gates(vertex, network.Nodes[node].AllowsThroughTraffic ? vertex : VertexCount++);
        }

        foreach (var turn in network.Turns)
        {
            var node = network.IndexOfNode(network.Links[network.IndexOfLink(turn.FromLink)].To);
            if (network.Nodes[node].AllowsThroughTraffic)
            {
                _expanded.TryAdd(node, ([], []));
            }
        }

        AddLinks();
        AddTurns();
        AddStays();
        Nowhere = new Gates(VertexCount++, VertexCount++);
    }

    public int VertexCount { get; private set; }

    /// <summary>The links' steps first, in the links' order.</summary>
    public List<Step> Steps { get; } = [];

    /// <summary>Two isolated vertices that stand for every zone that the network lacks.</summary>
    public Gates Nowhere { get; }

    public Gates AddZone(IReadOnlyList<string> nodeIds)
    {
        if (nodeIds.Count == 1 && _network.IndexOfNode(nodeIds[0]) is var only && !_expanded.ContainsKey(only))
        {
            return _nodes[only];
        }

        var zone = new Gates(VertexCount++, VertexCount++);
        foreach (var node in nodeIds.Select(_network.IndexOfNode).Distinct())
        {
            Steps.Add(new Step(zone.Source, _nodes[node].Source));
            Steps.Add(new Step(_nodes[node].Sink, zone.Sink));
            if (_expanded.TryGetValue(node, out var links))
            {
                links.Outbound.ForEach(link => Steps.Add(new Step(zone.Source, Steps[link].Tail)));
                links.Inbound.ForEach(link => Steps.Add(new Step(Steps[link].Head, zone.Sink)));
            }
        }

        return zone;
    }

    private void AddLinks()
    {
        for (var link = 0; link < _network.Links.Count; link++)
        {
            var (from, to) = (_network.IndexOfNode(_network.Links[link].From), _network.IndexOfNode(_network.Links[link].To));
            var (tail, head) = (_nodes[from].Source, _nodes[to].Sink);
            if (_expanded.TryGetValue(from, out var start))
            {
                start.Outbound.Add(link);
                tail = VertexCount++;
            }

            if (_expanded.TryGetValue(to, out var end))
            {
                end.Inbound.Add(link);
                head = VertexCount++;
            }

            Steps.Add(new Step(tail, head, link));
        }
    }

    /// <summary>A trip between two zones of one node needs no link, even where arriving and leaving are kept apart.</summary>
    private void AddStays()
    {
        foreach (var (id, zones) in _network.Zones.SelectMany(zone => zone.Nodes.Distinct()).CountBy(id => id))
        {
            if (zones > 1 && _nodes[_network.IndexOfNode(id)] is var (source, sink) && source != sink)
            {
                Steps.Add(new Step(source, sink));
            }
        }
    }

    private void AddTurns()
    {
        foreach (var (inbound, outbound) in _expanded.Values)
        {
            foreach (var from in inbound)
            {
                foreach (var to in outbound)
                {
                    Steps.Add(new Step(Steps[from].Head, Steps[to].Tail, Turn: _network.FindTurn(from, to)));
                }
            }
        }
    }
}
