namespace LargeScale.Traffic;

/// <summary>Static traffic assignment. Separate solves may run at the same time, and may share their inputs.</summary>
public static class Assignment
{
    /// <summary>Assigns one class of passenger cars, named "car", that mind only time.</summary>
    /// <inheritdoc cref="Solve(Network, IReadOnlyList{TrafficClass}, AssignmentOptions?, CancellationToken)"/>
    public static AssignmentResult Solve(
        Network network, ZoneMatrix demand, AssignmentOptions? options = null, CancellationToken cancellation = default) =>
        Solve(network, [new TrafficClass("car", demand)], options, cancellation);

    /// <summary>Assigns classes that share the network's capacity.</summary>
    /// <returns>Flows that carry all routable demand, with their true gap, even after a limit or cancellation.</returns>
    /// <exception cref="ArgumentException">The inputs do not fit together. The message names the cause.</exception>
    public static AssignmentResult Solve(
        Network network,
        IReadOnlyList<TrafficClass> classes,
        AssignmentOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(classes);
        throw new NotImplementedException($"{options}{cancellation}");
    }
}
