namespace LargeScale;

/// <summary>A direction of your own for the relaxing step. See <see cref="SolverOptions.Direction"/>.</summary>
public interface IDirection
{
    /// <summary>
    /// Writes a direction d, scaled so that x + d is a good first guess. It may point out of the box. The solver takes a
    /// projected-gradient step instead if d is not gradient-related (Definition 3.1), so no direction breaks convergence.
    /// </summary>
    void Compute(in Iterate point, Span<double> direction);
}

/// <summary>The point at which a direction is wanted. Its spans are valid during the call only.</summary>
public readonly ref struct Iterate
{
    /// <summary>The current point, which is in the box.</summary>
    public ReadOnlySpan<double> X { get; init; }

    /// <summary>f at <see cref="X"/>.</summary>
    public double Value { get; init; }

    /// <summary>The gradient at <see cref="X"/>.</summary>
    public ReadOnlySpan<double> Gradient { get; init; }

    /// <summary>The lower bounds.</summary>
    public ReadOnlySpan<double> Lower { get; init; }

    /// <summary>The upper bounds.</summary>
    public ReadOnlySpan<double> Upper { get; init; }
}
