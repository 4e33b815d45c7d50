namespace LargeScale.Traffic;

/// <summary>Trips that could not be assigned, because a zone is not in the network or no allowed route joins the two.</summary>
public sealed record UnreachablePair
{
    internal UnreachablePair(string className, string origin, string destination, double trips) =>
        (ClassName, Origin, Destination, Trips) = (className, origin, destination, trips);

    /// <summary>The name of the class.</summary>
    public string ClassName { get; }

    /// <summary>The origin zone's id.</summary>
    public string Origin { get; }

    /// <summary>The destination zone's id.</summary>
    public string Destination { get; }

    /// <summary>The trips, in vehicles, after the demand factor.</summary>
    public double Trips { get; }
}
