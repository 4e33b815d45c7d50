using LargeScale.Cli.Hosting;
using LargeScale.Formats;

namespace LargeScale.Cli.Reports;

/// <summary>The report of a bound-constrained solve.</summary>
internal static class SolvePage
{
    public static Page Build(string title, BoxProblem problem, double[] x, SolveResult result, ProgressLog log)
    {
        var atLower = x.Where((value, i) => value <= problem.Lower[i]).Count();
        var atUpper = x.Where((value, i) => value >= problem.Upper[i] && value > problem.Lower[i]).Count();
        var subtitle = $"{x.Length:N0} variables · {problem.Matrix.NonZeros:N0} nonzeros";
        return new Page(title, subtitle, result.Message, result.Converged)
        {
            Totals =
            [
                new("Objective", $"{result.Value:G12}"),
                new("Residual", $"{result.Residual:0.00e-0}", $"tolerance {log.Target:0.##e-0}"),
                new("Free variables", x.Length - atLower - atUpper, $"{atLower:N0} at lower, {atUpper:N0} at upper bounds"),
                new("Iterations", result.Iterations, $"{result.HessianProducts:N0} Hessian products"),
                new("Solve seconds", result.Elapsed.TotalSeconds),
            ],
            Convergence = Convergence.Of(log),
        };
    }
}
