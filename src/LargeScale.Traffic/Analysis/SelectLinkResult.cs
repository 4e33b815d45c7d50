namespace LargeScale.Traffic;

/// <summary>One class's trips that use a set of links, in vehicles. A trip that uses several of them counts once.</summary>
public sealed class SelectLinkResult
{
    internal SelectLinkResult(double[] flows, ZoneMatrix trips) => (Flows, Trips) = (flows, trips);

    /// <summary>The flow of these trips on every link.</summary>
    public IReadOnlyList<double> Flows { get; }

    /// <summary>These trips by origin and destination. For a single link they add up to its flow.</summary>
    public ZoneMatrix Trips { get; }
}
