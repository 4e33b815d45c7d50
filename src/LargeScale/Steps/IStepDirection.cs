namespace LargeScale.Steps;

/// <summary>A source of directions at the current point of a solve.</summary>
internal interface IStepDirection
{
    /// <summary>Sizes the buffers and forgets the last solve.</summary>
    void Begin();

    /// <summary>Writes a direction on the current face, scaled so that λ = 1 is a good guess. False if there is none.</summary>
    bool TryCompute(Span<double> direction);

    /// <summary>Called when the last direction led to no acceptable point.</summary>
    void NoteFailure()
    {
        // Only a direction that learns from the past has anything to unlearn.
    }
}
