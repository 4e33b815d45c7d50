namespace LargeScale.Traffic;

/// <summary>A route of one origin, and its flow in vehicles.</summary>
internal struct RouteFlow
{
    /// <summary>The trie node where the route ends.</summary>
    public int Leaf;

    /// <summary>The detour that moves flow to this route; its complement if the detour moves flow away.</summary>
    public int Detour;

    /// <summary>The sum of <see cref="ArcKeys"/> along the route.</summary>
    public ulong Key;

    public double Flow;

    /// <summary>The flow when the gap was last measured, to which an interrupted iteration returns.</summary>
    public double MeasuredFlow;
}
