namespace LargeScale.Problems;

/// <summary>A function in whichever of its three forms the user gave it. Exactly one is set.</summary>
internal readonly record struct Objective(IObjective? Instance = null, ValueAndGradient? Function = null, ValueOnly? Value = null)
{
    /// <summary>The value and gradient, for the two forms that have one.</summary>
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) =>
        Function?.Invoke(x, gradient) ?? Instance?.Evaluate(x, gradient) ?? throw new InvalidOperationException("No gradient.");
}
