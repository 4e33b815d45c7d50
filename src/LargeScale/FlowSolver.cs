using LargeScale.Flows;
using LargeScale.Frameworks;
using LargeScale.Problems;

namespace LargeScale;

/// <summary>Finds the flows of least cost on a <see cref="FlowNetwork"/>.</summary>
public static class FlowSolver
{
    /// <summary>Minimises the sum of the arcs' costs, with each node's outflow less its inflow equal to its supply.</summary>
    /// <param name="network">The problem.</param>
    /// <param name="options">The tolerance, limits, threads and progress. The other options are for boxes alone.</param>
    /// <param name="cancellation">Ends the solve with <see cref="SolveStatus.Cancelled"/>; nothing is thrown.</param>
    /// <exception cref="ArgumentException">An option is out of range, or for boxes alone.</exception>
    public static FlowResult Minimize(
        FlowNetwork network, SolverOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(network);
        (options ??= SolverOptions.Default).ValidateForRows();
        using ThreadLimit limit = ThreadTeam.Limit(options.Threads);
        return Solve(network, options, isCostless: false, cancellation);
    }

    private static FlowResult Solve(FlowNetwork network, SolverOptions options, bool isCostless, CancellationToken cancellation)
    {
        var budget = new Budget();
        budget.Begin(options, cancellation);
        var problem = new FlowProblem(network, budget, options.Tolerance)
        {
            FindCut = isCostless ? null : () =>
                Solve(network.WithoutCosts(), budget.Remainder, isCostless: true, budget.Cancellation).Cut,
        };
        var loop = new FeasibleLoop(problem, budget, options);
        SolveStatus status = problem.Begin() ?? loop.Run();
        return new FlowResult
        {
            Status = status,
            Flows = problem.Flows,
            Potentials = problem.Potentials,
            Residuals = loop.Kept,
            Cut = status == SolveStatus.Infeasible ? problem.Cut : null,
            Iterations = budget.Iterations,
            Elapsed = budget.Elapsed,
            Method = $"{FeasibleLoop.Describe(problem)}, with {problem.Solver} on the Laplacian",
        };
    }
}
