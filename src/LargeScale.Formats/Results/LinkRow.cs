namespace LargeScale.Formats;

/// <summary>One row of a <see cref="LinkTable"/>.</summary>
public sealed record LinkRow
{
    internal LinkRow(string id, string from, string to) => (Id, From, To) = (id, from, to);

    /// <summary>The link's id.</summary>
    public string Id { get; }

    /// <summary>The id of the node where it starts.</summary>
    public string From { get; }

    /// <summary>The id of the node where it ends.</summary>
    public string To { get; }

    /// <summary>The assigned flow, in passenger-car equivalents.</summary>
    public double Flow { get; internal init; }

    /// <summary>The travel time, which is infinite on a closed link.</summary>
    public double Time { get; internal init; }

    /// <summary>The first class's generalised cost.</summary>
    public double Cost { get; internal init; }

    /// <summary>Flow plus preload, over capacity. Zero where the link has no capacity.</summary>
    public double VolumeOverCapacity { get; internal init; }

    /// <summary>The x coordinate of its start.</summary>
    public double? FromX { get; internal init; }

    /// <summary>The y coordinate of its start.</summary>
    public double? FromY { get; internal init; }

    /// <summary>The x coordinate of its end.</summary>
    public double? ToX { get; internal init; }

    /// <summary>The y coordinate of its end.</summary>
    public double? ToY { get; internal init; }
}
