using LargeScale.Constrained;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale;

/// <summary>Minimises f(x) subject to <see cref="Constraints"/> and l ≤ x ≤ u. Nothing is evaluated outside the box.</summary>
public static class ConstrainedSolver
{
    /// <summary>Minimises an objective. If f or the constraints are not convex, the minimum is a local one.</summary>
    /// <param name="objective">The function. An exception from it reaches the caller and leaves x as it was.</param>
    /// <param name="constraints">The rows.</param>
    /// <param name="lower">The lower bounds, which may be −∞.</param>
    /// <param name="upper">The upper bounds, which may be +∞ or equal to the lower ones.</param>
    /// <param name="x">The start, which need not meet the bounds or the rows. It receives the best point found.</param>
    /// <param name="options">The tolerance, limits, threads and progress. The other options are for boxes alone.</param>
    /// <param name="cancellation">Ends the solve with <see cref="SolveStatus.Cancelled"/>; nothing is thrown.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, bounds are crossed or NaN, the start is not finite, or an option is for boxes alone.
    /// </exception>
    /// <exception cref="InsufficientMemoryException">The factorisation would not fit.</exception>
    public static ConstrainedResult Minimize(
        IObjective objective,
        Constraints constraints,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        Span<double> x,
        SolverOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return ConstrainedSolve.Run(new Objective(objective), constraints, new Box(lower, upper), x, options, cancellation);
    }

    /// <summary>Minimises a function that supplies its gradient.</summary>
    /// <inheritdoc cref="Minimize(IObjective, Constraints, ReadOnlySpan{double}, ReadOnlySpan{double},
    ///     Span{double}, SolverOptions?, CancellationToken)"/>
    public static ConstrainedResult Minimize(
        ValueAndGradient objective,
        Constraints constraints,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        Span<double> x,
        SolverOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return ConstrainedSolve.Run(
            new Objective(Function: objective), constraints, new Box(lower, upper), x, options, cancellation);
    }

    /// <summary>Minimises a function without a gradient. That suits few variables only: the Hessian is differenced too.</summary>
    /// <inheritdoc cref="Minimize(IObjective, Constraints, ReadOnlySpan{double}, ReadOnlySpan{double},
    ///     Span{double}, SolverOptions?, CancellationToken)"/>
    public static ConstrainedResult Minimize(
        ValueOnly objective,
        Constraints constraints,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        Span<double> x,
        SolverOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return ConstrainedSolve.Run(
            new Objective(Value: objective), constraints, new Box(lower, upper), x, options, cancellation);
    }
}
