namespace LargeScale.Traffic;

/// <summary>Relates the arcs of saved routes to this graph's, which differ if links, zones or turns were added.</summary>
internal sealed class ArcMap
{
    /// <param name="graph">This graph.</param>
    /// <param name="routes">The saved routes.</param>
    /// <param name="linkPositions">The position here of each saved link.</param>
    /// <param name="zones">The gates of the zones that both have.</param>
    public ArcMap(RoadGraph graph, RouteSet routes, int[] linkPositions, IEnumerable<(Gates Saved, Gates Here)> zones)
    {
        var (saved, savedArcOfLink) = (routes.Graph, new int[graph.Links.Length]);
        Array.Fill(savedArcOfLink, -1);
        for (var arc = 0; arc < saved.ArcCount; arc++)
        {
            foreach (var link in routes.ArcLinks[arc])
            {
                savedArcOfLink[linkPositions[link]] = arc;
            }
        }

        var (forebears, savedVertices) = (new int[graph.ArcCount], new int[graph.VertexCount]);
        Array.Fill(savedVertices, -1);
        for (var arc = 0; arc < graph.ArcCount; arc++)
        {
            var forebear = forebears[arc] = graph.ArcLinks[arc] is [var first, ..] ? savedArcOfLink[first] : -1;
            if (forebear >= 0 && routes.ArcLinks[forebear].Length == graph.ArcLinks[arc].Length)
            {
                savedVertices[graph.Tails[arc]] = saved.Tails[forebear];
                savedVertices[graph.Heads[arc]] = saved.Heads[forebear];
            }
        }

        foreach (var (was, now) in zones)
        {
            (savedVertices[now.Source], savedVertices[now.Sink]) = (was.Source, was.Sink);
        }

        var bridgeTails = new int[graph.ArcCount];
        for (var arc = 0; arc < graph.ArcCount; arc++)
        {
            var isPassage = graph.ArcLinks[arc].IsEmpty;
            if (isPassage)
            {
                forebears[arc] = FindPassage(routes, savedVertices[graph.Tails[arc]], savedVertices[graph.Heads[arc]]);
            }

            bridgeTails[arc] = isPassage && forebears[arc] < 0 ? graph.Tails[arc] : -1;
        }

        (Heirs, Bridges) = (Groups.ByKey(forebears, saved.ArcCount), Groups.ByKey(bridgeTails, graph.VertexCount));
    }

    /// <summary>By saved arc: the arcs here that take its flow.</summary>
    public Groups Heirs { get; }

    /// <summary>By tail: the arcs that hold no link and that the saved graph lacks, such as new turns.</summary>
    public Groups Bridges { get; }

    /// <returns>A saved arc between two vertices that holds no link, or -1.</returns>
    private static int FindPassage(RouteSet routes, int tail, int head)
    {
        for (var arc = head < 0 ? 0 : routes.Graph.FirstInbound[head]; arc < routes.Graph.FirstInbound[head + 1]; arc++)
        {
            if (routes.Graph.Tails[arc] == tail && routes.ArcLinks[arc].IsEmpty)
            {
                return arc;
            }
        }

        return -1;
    }
}
