namespace LargeScale.Traffic;

/// <summary>A junction or a zone's centroid. Immutable: change a copy with <see langword="with"/>.</summary>
public sealed record Node
{
    /// <summary>Creates a node with no coordinates that allows through traffic.</summary>
    public Node(string id) => Id = Require.Text(id, "A node's id");

    /// <summary>The node's id. Ids are compared as text, exactly.</summary>
    public string Id { get; }

    /// <summary>Easting or longitude, for maps.</summary>
    public double? X { get; init => field = Require.Finite(value, "A node's x coordinate"); }

    /// <summary>Northing or latitude, for maps.</summary>
    public double? Y { get; init => field = Require.Finite(value, "A node's y coordinate"); }

    /// <summary>When false, routes may start or end here but not pass through, as is usual for a centroid.</summary>
    public bool AllowsThroughTraffic { get; init; } = true;
}
