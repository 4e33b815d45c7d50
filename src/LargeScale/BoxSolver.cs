using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale;

/// <summary>Minimises f(x) subject to l ≤ x ≤ u. f is never evaluated outside the box.</summary>
/// <remarks>
/// An instance keeps its buffers, so that solving again, at the same or a smaller size, allocates nothing. It runs one
/// solve at a time; separate instances may run concurrently.
/// </remarks>
public sealed class BoxSolver
{
    private readonly Engine _engine = new();

    /// <summary>Creates a solver for problems of any size.</summary>
    public BoxSolver()
    {
    }

    /// <summary>Solves one problem on a solver of its own.</summary>
    /// <inheritdoc cref="Solve(IObjective, ReadOnlySpan{double}, ReadOnlySpan{double},
    ///     Span{double}, SolverOptions?, CancellationToken)"/>
    public static SolveResult Minimize(
        IObjective objective,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        Span<double> x,
        SolverOptions? options = null,
        CancellationToken cancellation = default) => new BoxSolver().Solve(objective, lower, upper, x, options, cancellation);

    /// <summary>Minimises a function that supplies its gradient.</summary>
    /// <inheritdoc cref="Solve(IObjective, ReadOnlySpan{double}, ReadOnlySpan{double},
    ///     Span{double}, SolverOptions?, CancellationToken)"/>
    public static SolveResult Minimize(
        ValueAndGradient objective,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        Span<double> x,
        SolverOptions? options = null,
        CancellationToken cancellation = default) => new BoxSolver().Solve(objective, lower, upper, x, options, cancellation);

    /// <summary>Minimises a function without a gradient. A gradient costs two calls or more for each free variable.</summary>
    /// <inheritdoc cref="Solve(IObjective, ReadOnlySpan{double}, ReadOnlySpan{double},
    ///     Span{double}, SolverOptions?, CancellationToken)"/>
    public static SolveResult Minimize(
        ValueOnly objective,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        Span<double> x,
        SolverOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return new Engine().Solve(new Objective(Value: objective), new Box(lower, upper), x, options, cancellation);
    }

    /// <summary>Minimises a function that supplies its gradient.</summary>
    /// <inheritdoc cref="Solve(IObjective, ReadOnlySpan{double}, ReadOnlySpan{double},
    ///     Span{double}, SolverOptions?, CancellationToken)"/>
    public SolveResult Solve(
        ValueAndGradient objective,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        Span<double> x,
        SolverOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return _engine.Solve(new Objective(Function: objective), new Box(lower, upper), x, options, cancellation);
    }

    /// <summary>Minimises an objective over a box.</summary>
    /// <param name="objective">The function. An exception from it reaches the caller and leaves x as it was.</param>
    /// <param name="lower">The lower bounds, which may be −∞.</param>
    /// <param name="upper">The upper bounds, which may be +∞ or equal to the lower ones.</param>
    /// <param name="x">The start, which is projected onto the box. It receives the best point found.</param>
    /// <param name="options">Tolerances, limits and parts.</param>
    /// <param name="cancellation">Ends the solve with <see cref="SolveStatus.Cancelled"/>; nothing is thrown.</param>
    /// <exception cref="ArgumentException">
    /// The lengths differ, bounds are crossed or NaN, the start is not finite, or the options do not fit together.
    /// </exception>
    public SolveResult Solve(
        IObjective objective,
        ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper,
        Span<double> x,
        SolverOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(objective);
        return _engine.Solve(new Objective(objective), new Box(lower, upper), x, options, cancellation);
    }
}
