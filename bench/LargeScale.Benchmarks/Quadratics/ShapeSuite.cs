using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>Shows whether the speed survives other kinds of matrices. Torsion is there for comparison.</summary>
internal static class ShapeSuite
{
    public static void Run(Session session)
    {
        session.Table(
            "Other kinds of matrices",
            $"The library on {Show.Threads(session.Settings.Threads)} with default options, to residual "
            + $"{Show.Error(QuadraticCheck.Tolerance)}. Products are the solver's count of evaluations and Hessian products. "
            + Timing.Method,
            "Problem", "n", "Nonzeros", "At a bound", "Iterations", "Products", "Cold", "Warm", "Peak memory");
        foreach (string kind in Catalogue.Shapes.Prepend("torsion"))
        {
            session.Case(kind, () =>
            {
                FreshRun run = new FreshProcess(kind, session.Settings.Size, session.Settings.Threads).Measure();
                SolveCounts solve = run.Solve!;
                session.Row(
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
