namespace LargeScale.Traffic;

/// <summary>Relates the arcs of saved routes to this graph's, which differ if links, zones or turns were added.</summary>
internal sealed class ArcMap
{
    public ArcMap(RoadGraph graph, Groups savedArcLinks, int[] linkPositions)
    {
        SavedArcLinks = new Groups(savedArcLinks.Starts, Array.ConvertAll(savedArcLinks.Items, link => linkPositions[link]));
        ArcOfLink = new int[graph.Links.Length];
        Array.Fill(ArcOfLink, -1);
        for (var arc = 0; arc < graph.ArcCount; arc++)
        {
            foreach (var link in graph.ArcLinks[arc])
            {
                ArcOfLink[link] = arc;
            }
        }
    }

    /// <summary>The links of each saved arc, as positions in this network.</summary>
    public Groups SavedArcLinks { get; }

    /// <summary>The arc that each link lies on here, or -1.</summary>
    public int[] ArcOfLink { get; }
}
