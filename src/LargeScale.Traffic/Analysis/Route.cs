namespace LargeScale.Traffic;

/// <summary>A route that carries flow.</summary>
public sealed class Route
{
    internal Route(string origin, string destination, int[] links, double flow, double cost) =>
        (Origin, Destination, Links, Flow, Cost) = (origin, destination, links, flow, cost);

    /// <summary>The origin zone's id.</summary>
    public string Origin { get; }

    /// <summary>The destination zone's id.</summary>
    public string Destination { get; }

    /// <summary>Positions in <see cref="AssignmentResult.Links"/>, in the order of travel.</summary>
    public IReadOnlyList<int> Links { get; }

    /// <summary>The flow, in vehicles.</summary>
    public double Flow { get; }

    /// <summary>The generalised cost, with turn penalties.</summary>
    public double Cost { get; }
}
