using LargeScale.Frameworks;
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
    private readonly SolveState _state = new();
    private readonly FrameworkLoop _loop;
    private DelegateObjective? _delegate;
    private int _isBusy;

    /// <summary>Creates a solver for problems of any size.</summary>
    public BoxSolver() => _loop = new FrameworkLoop(_state);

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
        var differenced = new DifferencedObjective(objective, lower, upper, (options ?? SolverOptions.Default).MaxEvaluations);
        return Minimize(differenced, lower, upper, x, options, cancellation);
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
        RefuseIf(_isBusy != 0);
        (_delegate ??= new DelegateObjective(objective)).Function = objective;
        return Solve(_delegate, lower, upper, x, options, cancellation);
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
        options ??= SolverOptions.Default;
        options.Validate();
        RefuseIf(Interlocked.Exchange(ref _isBusy, 1) != 0);
        try
        {
            using ThreadLimit limit = ThreadTeam.Limit(options.Threads);
            _state.Budget.Begin(options, cancellation);
            Require.Length(x.Length, (objective as IQuadratic)?.Dimension ?? x.Length, nameof(x));
            Require.Box(lower, upper, x);

            var box = new Box(lower, upper);
            var recipe = Recipe.Choose(options, objective, box);
            _state.Begin(objective, box, x, options);
            _loop.Run(recipe);
            return Finish(x);
        }
        finally
        {
            _state.End();
            Volatile.Write(ref _isBusy, 0);
        }
    }

    private static void RefuseIf(bool isBusy)
    {
        if (isBusy)
        {
            throw new InvalidOperationException("This solver is already solving. Use one solver for each concurrent solve.");
        }
    }

    private SolveResult Finish(Span<double> x)
    {
        (Point best, Budget budget) = (_state.Current, _state.Budget);
        VectorKernels.Copy(best.X, x);
        return new SolveResult
        {
            Status = budget.Ending.GetValueOrDefault(),
            Value = best.Value,
            Residual = _loop.Test.Residual,
            ProjectedGradientNorm = best.ProjectedNorm,
            Multipliers = best.TurnGradientIntoMultipliers(_state.Box),
            Iterations = budget.Iterations,
            Evaluations = budget.Evaluations,
            HessianProducts = budget.HessianProducts,
            Elapsed = budget.Elapsed,
        };
    }
}
