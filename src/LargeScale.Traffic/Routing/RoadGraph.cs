namespace LargeScale.Traffic;

/// <summary>The graph that routes are found in. An arc is a chain of links and turns; arcs are numbered by their heads.</summary>
/// <remarks>Its shape does not depend on costs, closures or bans, so routes stay valid when those change.</remarks>
internal sealed class RoadGraph
{
    private readonly Dictionary<string, Gates> _zones = [];
    private readonly Gates _nowhere;

    /// <param name="network">The network.</param>
    /// <param name="demandZones">The zones that demand names, which count where the network declares none.</param>
    public RoadGraph(Network network, IEnumerable<string> demandZones)
    {
        var junctions = new Junctions(network);
        foreach (var zone in network.Zones)
        {
            _zones.Add(zone.Id, junctions.AddZone(zone.Nodes));
        }

        foreach (var id in network.Zones.Count == 0 ? demandZones : [])
        {
            if (!_zones.ContainsKey(id) && network.IndexOfNode(id) >= 0)
            {
                _zones.Add(id, junctions.AddZone([id]));
            }
        }

        Links = [.. network.Links];
        _nowhere = junctions.Nowhere;
        var chains = Chains.Find(junctions.Steps, junctions.VertexCount, _zones.Values);
        var (tails, heads) = (new int[chains.Count], new int[chains.Count]);
        for (var chain = 0; chain < chains.Count; chain++)
        {
            heads[chain] = junctions.Steps[chains[chain][^1]].Head;
        }

        ArcLinks = NumberArcs(junctions.Steps, chains, Groups.ByKey(heads, junctions.VertexCount).Items, tails, heads);
        Shape = new Digraph(junctions.VertexCount, tails, heads);
        Outbound = Groups.ByKey(tails, VertexCount);
    }

    public Link[] Links { get; }

    public Digraph Shape { get; }

    public int VertexCount => Shape.VertexCount;

    public int ArcCount => Shape.ArcCount;

    public int[] Tails => Shape.Tails;

    public int[] Heads => Shape.Heads;

    /// <inheritdoc cref="Digraph.FirstInbound"/>
    public int[] FirstInbound => Shape.FirstInbound;

    public Groups Outbound { get; }

    /// <summary>Each arc's links, in the order of travel. A link lies on at most one arc.</summary>
    public Groups ArcLinks { get; }

    /// <summary>The listed turns and the arcs that they lie on.</summary>
    public List<(int Arc, Turn Turn)> Turns { get; } = [];

    public bool HasZone(string id) => _zones.ContainsKey(id);

    public Gates GatesOf(string zone) => _zones.GetValueOrDefault(zone, _nowhere);

    /// <summary>Adds up a value of the links along each arc.</summary>
    public double[] SumOverArcs(ReadOnlySpan<double> byLink)
    {
        var sums = new double[ArcCount];
        for (var arc = 0; arc < sums.Length; arc++)
        {
            foreach (var link in ArcLinks[arc])
            {
                sums[arc] += byLink[link];
            }
        }

        return sums;
    }

    /// <summary>Gives each link its arc's flow.</summary>
    public double[] SpreadOverLinks(ReadOnlySpan<double> byArc)
    {
        var flows = new double[Links.Length];
        for (var arc = 0; arc < ArcCount; arc++)
        {
            foreach (var link in ArcLinks[arc])
            {
                flows[link] = byArc[arc];
            }
        }

        return flows;
    }

    private Groups NumberArcs(List<Step> steps, Groups chains, int[] order, int[] tails, int[] heads)
    {
        var (starts, links) = (new int[order.Length + 1], new List<int>(Links.Length));
        for (var arc = 0; arc < order.Length; arc++)
        {
            var chain = chains[order[arc]];
            (tails[arc], heads[arc]) = (steps[chain[0]].Tail, steps[chain[^1]].Head);
            foreach (var step in chain)
            {
                if (steps[step].Link >= 0)
                {
                    links.Add(steps[step].Link);
                }
                else if (steps[step].Turn is { } turn)
                {
                    Turns.Add((arc, turn));
                }
            }

            starts[arc + 1] = links.Count;
        }

        return new Groups(starts, [.. links]);
    }
}
