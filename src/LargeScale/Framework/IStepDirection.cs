namespace LargeScale.Frameworks;

/// <summary>A source of directions at the current point of a solve.</summary>
internal interface IStepDirection
{
    /// <summary>Whether it has turned out not to suit the problem, so that the planner should replace it.</summary>
    bool HasFailed => false;

    /// <summary>Sizes the buffers and forgets the last solve.</summary>
    void Begin()
    {
        // A direction that depends on the current point alone has neither.
    }

    /// <summary>Writes a direction on the current face, scaled so that λ = 1 is a good guess. False if there is none.</summary>
    bool TryCompute(Span<double> direction);

    /// <summary>
    /// Called when past steps have ceased to be a guide, as when the last direction led to no acceptable point.
    /// </summary>
    void Forget()
    {
        // Only a direction that learns from the past has anything to unlearn.
    }
}
