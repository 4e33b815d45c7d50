namespace LargeScale.Formats;

/// <summary>Which nodes of a GMNS network stand for a zone.</summary>
public enum CentroidRule
{
    /// <summary>The nodes that carry the zone's id as their zone_id; of these, only the centroids if any are marked.</summary>
    ZoneId,

    /// <summary>The node whose node_id is the zone's id.</summary>
    NodeId,
}

/// <summary>What a GMNS network's movement.csv means.</summary>
public enum MovementRule
{
    /// <summary>A link that has movements can be left only by them. Other links are not restricted.</summary>
    ListedOnly,

    /// <summary>Listed movements have their penalties, and all others are free.</summary>
    Penalties,

    /// <summary>The file is not read.</summary>
    Ignore,
}

/// <summary>How to read a network. Whatever is left null is taken from the files, and reported as an assumption.</summary>
public sealed record NetworkOptions
{
    /// <summary>A table of node coordinates: id, x and y.</summary>
    public string? Nodes { get; init; }

    /// <summary>A CSV file of turn penalties and bans.</summary>
    public string? Turns { get; init; }

    /// <summary>The unit of GMNS lengths: mile, kilometer, meter or foot, in any usual spelling.</summary>
    public string? LengthUnit { get; init; }

    /// <summary>The unit of GMNS speeds: mph, km/h, m/s or ft/s, in any usual spelling.</summary>
    public string? SpeedUnit { get; init; }

    /// <summary>Which GMNS nodes stand for a zone.</summary>
    public CentroidRule? Centroids { get; init; }

    /// <summary>Whether routes may pass through a zone's nodes.</summary>
    public bool? ThroughTraffic { get; init; }

    /// <summary>What a GMNS movement.csv means.</summary>
    public MovementRule Movements { get; init; }

    /// <summary>Whether to look for what only a map needs: a TNTP network's node file, and the shapes of GMNS links.</summary>
    internal bool WantsMap { get; init; } = true;
}
