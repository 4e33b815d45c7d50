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

        SameArcs = new int[SavedArcLinks.Count];
        for (var saved = 0; saved < SameArcs.Length; saved++)
        {
            var links = SavedArcLinks[saved];
            var arc = links.IsEmpty ? -1 : ArcOfLink[links[0]];
            SameArcs[saved] = arc >= 0 && links.SequenceEqual(graph.ArcLinks[arc]) ? arc : -1;
        }
    }

    /// <summary>The arc here that has just the links of each saved arc, or -1.</summary>
    public int[] SameArcs { get; }

    /// <summary>The links of each saved arc, as positions in this network.</summary>
    public Groups SavedArcLinks { get; }

    /// <summary>The arc that each link lies on here, or -1.</summary>
    public int[] ArcOfLink { get; }
}
