using System.Diagnostics;
using LargeScale.Benchmarks.Harness;
using LargeScale.Tests.Standard;

namespace LargeScale.Benchmarks.Standard;

/// <summary>MINPACK-2's minimal surface and combustion at full size, from gradients alone.</summary>
internal static class NonlinearSuite
{
    private const double Tolerance = 1e-6;

    /// <summary>Without a preconditioner thousands of steps are needed. So many show what one costs.</summary>
    private const int SampleSteps = 50;

    public static void Run(Bench bench)
    {
        int side = (int)Math.Round(Math.Sqrt(bench.Settings.Size));
        var converging = new SolverOptions
        {
            Tolerance = Tolerance,
            ToleranceScale = ToleranceScale.Start,
            Threads = bench.Settings.Threads,
            TimeLimit = Settings.OwnTimeLimit,
        };
        bench.Table(
            "Large nonlinear problems",
            $"To ‖pg‖₂ ≤ {Show.Error(Tolerance)}·‖pg(start)‖₂, one run each on {Show.Threads(bench.Settings.Threads)}. "
            + "f is serial. Multigrid is a `MultigridPreconditioner` for the grid's Laplacian, and its set-up is timed.",
            "Problem", "Method", "f", "Evaluations", "Time", "Of which in f", "Solver's time per step");
        foreach (StandardProblem problem in (StandardProblem[])[Minpack2.MinimalSurface(side), Minpack2.Combustion(side)])
        {
            void Case(string method, SolverOptions options, bool hasMultigrid) => bench.Case(
                $"{problem.Name} {method}",
                () => Measure(bench, problem, method, options, hasMultigrid ? Minpack2.Laplacian(side) : null));

            Case("Newton with multigrid", converging with { RelaxingStep = StepMethod.TruncatedNewton }, hasMultigrid: true);
            Case("L-BFGS with multigrid", converging, hasMultigrid: true);
            Case($"L-BFGS, first {SampleSteps} steps", converging with { MaxIterations = SampleSteps }, hasMultigrid: false);
        }
    }

    private static void Measure(
        Bench bench, StandardProblem problem, string method, SolverOptions options, CsrMatrix? laplacian)
    {
        var inFunction = new Stopwatch();
        double Timed(ReadOnlySpan<double> x, Span<double> gradient)
        {
            inFunction.Start();
            double value = problem.Function(x, gradient);
            inFunction.Stop();
            return value;
        }

        double[] x = problem.FeasibleStart();
        SolveResult result = default;
        double seconds = Timing.Seconds(() => result = BoxSolver.Minimize(Timed, problem.Lower, problem.Upper, x, options with
        {
            Preconditioner = laplacian is null ? null : new MultigridPreconditioner(laplacian),
        }));

        bool isSolved =
            result.Converged && problem.ProjectedNorm(x) <= Tolerance * problem.ProjectedNorm(problem.FeasibleStart());
        WrongAnswerException.ThrowUnless(isSolved || (laplacian is null && result.Iterations == SampleSteps), result.ToString());
        bench.Row(
            problem.Name,
            method,
            $"{result.Value:G10}",
            Show.Count(result.Evaluations),
            Show.Seconds(seconds),
            Show.Seconds(inFunction.Elapsed.TotalSeconds),
            Show.Seconds((seconds - inFunction.Elapsed.TotalSeconds) / result.Iterations));
    }
}
