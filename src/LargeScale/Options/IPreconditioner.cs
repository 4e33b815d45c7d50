namespace LargeScale;

/// <summary>
/// An approximate inverse of the Hessian over the free variables. See <see cref="SolverOptions.Preconditioner"/>.
/// </summary>
public interface IPreconditioner
{
    /// <summary>Called before each direction is computed, with the point and the variables that may move.</summary>
    void Prepare(ReadOnlySpan<double> x, ReadOnlySpan<bool> free);

    /// <summary>
    /// Writes a symmetric positive definite operator's image of <paramref name="residual"/>, which is 0 at the variables
    /// that are not free. The solver ignores the result there.
    /// </summary>
    void Apply(ReadOnlySpan<double> residual, Span<double> result);
}
