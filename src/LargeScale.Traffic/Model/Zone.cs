namespace LargeScale.Traffic;

/// <summary>A place where trips start and end, and the nodes at which they enter and leave the network.</summary>
public sealed class Zone
{
    internal Zone(string id, string[] nodes) => (Id, Nodes) = (id, nodes);

    /// <summary>The id that demand matrices use for this zone.</summary>
    public string Id { get; }

    /// <summary>The ids of the zone's nodes. A trip uses whichever of them makes its route cheapest.</summary>
    public IReadOnlyList<string> Nodes { get; }
}
