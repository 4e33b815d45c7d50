using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>Shows whether the speed survives other kinds of matrices. Torsion is there for comparison.</summary>
internal static class ShapeSuite
{
    public static void Run(Bench bench)
    {
        bench.Table(
            "Other kinds of matrices",
            $"The library on {Show.Threads(bench.Settings.Threads)} with default options, to residual "
            + $"{Show.Error(QuadraticCheck.Tolerance)}. Products are the solver's count of evaluations and Hessian products. "
            + Timing.Method,
            "Problem", "n", "Nonzeros", "At a bound", "Iterations", "Products", "Cold", "Warm", "Peak memory");
        foreach (string kind in Catalogue.Shapes.Prepend("torsion"))
        {
            bench.Case(kind, () =>
            {
                FreshRun run = new FreshProcess(kind, bench.Settings.Size, bench.Settings.Threads).Measure();
                SolveCounts solve = run.Solve!;
                bench.Row(
                    kind,
                    Show.Count(solve.Variables),
                    Show.Count(solve.NonZeros),
                    Show.Percent((double)solve.AtBound / solve.Variables),
                    Show.Count(solve.Iterations),
                    Show.Count(solve.Products),
                    Show.Seconds(run.Cold),
                    Show.Seconds(run.Warm),
                    Show.Megabytes(run.PeakBytes));
            });
        }
    }
}
