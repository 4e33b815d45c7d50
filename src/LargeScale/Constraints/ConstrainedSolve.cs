using LargeScale.Frameworks;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Constrained;

/// <summary>Runs one solve with general rows.</summary>
internal static class ConstrainedSolve
{
    /// <remarks>A solve that serves another may not ask for a further one.</remarks>
    public static ConstrainedResult Run(
        Objective objective, Constraints constraints, in Box box, Span<double> x, SolverOptions? options,
            CancellationToken cancellation,
        bool mayAsk = true)
    {
        ArgumentNullException.ThrowIfNull(constraints);
        (options ??= SolverOptions.Default).ValidateForRows();
        Require.Length(x.Length, constraints.Variables, nameof(x));
        using ThreadLimit limit = ThreadTeam.Limit(options.Threads);
        (var problem, var start) = (new Problem(), new Point());
        problem.Budget.Begin(options, cancellation);
        problem.Begin(objective, box, x, start, options);

        (double[] lower, double[] upper) = ([.. box.Lower], [.. box.Upper]);
        var constrained = new ConstrainedProblem(problem, start, constraints)
        {
            AreRowsInConflict = () =>
                mayAsk && LeastViolation.ProvesInfeasible(constraints, new Box(lower, upper), problem.Budget),
        };
        var loop = new FeasibleLoop(constrained, problem.Budget, options);
        SolveStatus status = constrained.Begin() ?? loop.Run();
        Point best = constrained.Answer.Point;
        best.X.CopyTo(x);
        return new ConstrainedResult
        {
            Status = status,
            Value = best.Value,
            Residuals = loop.Kept,
            Multipliers = constrained.Answer.BoundMultipliers(box),
            RowMultipliers = constrained.Answer.RowMultipliers,
            Iterations = problem.Budget.Iterations,
            Evaluations = problem.Budget.Evaluations,
            Elapsed = problem.Budget.Elapsed,
            Method = FeasibleLoop.Describe(constrained) + (constrained.HasNonlinearRows ? ", on an augmented Lagrangian" : ""),
        };
    }
}
