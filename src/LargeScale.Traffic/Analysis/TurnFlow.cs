namespace LargeScale.Traffic;

/// <summary>The traffic that moves from one link to the next.</summary>
public sealed class TurnFlow
{
    internal TurnFlow(int fromLink, int toLink, double flow, double[] classFlows) =>
        (FromLink, ToLink, Flow, ClassFlows) = (fromLink, toLink, flow, classFlows);

    /// <summary>The inbound link's position in <see cref="AssignmentResult.Links"/>.</summary>
    public int FromLink { get; }

    /// <summary>The outbound link's position in <see cref="AssignmentResult.Links"/>.</summary>
    public int ToLink { get; }

    /// <summary>The flow of all classes, in passenger-car equivalents.</summary>
    public double Flow { get; }

    /// <summary>The flow of each class, in vehicles.</summary>
    public IReadOnlyList<double> ClassFlows { get; }
}
