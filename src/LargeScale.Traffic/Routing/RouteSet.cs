namespace LargeScale.Traffic;

/// <summary>The routes and route flows of a solve, from which another can start. Immutable.</summary>
public sealed class RouteSet
{
    internal RouteSet()
    {
    }

    /// <summary>The number of routes.</summary>
    public long Count { get; internal init; }

    /// <summary>Reads what <see cref="WriteTo"/> wrote, in this or any earlier release.</summary>
    /// <exception cref="InvalidDataException">The bytes are not a route set, are cut short, or are from a later release.</exception>
    public static RouteSet ReadFrom(Stream stream) => throw new NotImplementedException($"{stream}");

    /// <summary>Writes the routes in a compact, versioned binary form, and leaves the stream open.</summary>
    public void WriteTo(Stream stream) => throw new NotImplementedException($"{stream}{Count}");
}
