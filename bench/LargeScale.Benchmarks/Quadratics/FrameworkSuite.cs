using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>The paper's Framework #2 against the default.</summary>
internal static class FrameworkSuite
{
    public static void Run(Bench bench)
    {
        bench.Table(
            $"Framework #2 against the default, n = {bench.Settings.Size:N0}",
            $"`largescale solve` on one thread, with and without `--framework relaxing-only`. {Timing.Method}",
            "Problem", "Default", "Relaxing only", "Ratio");
        foreach (string kind in Catalogue.Samples)
        {
            bench.Case(kind, () =>
            {
                using var files = new ProblemFolder(bench, kind);
                double usual = files.Solve(threads: 1).Run.SolveSeconds;
                double relaxing = files.Solve(threads: 1, "--framework", "relaxing-only").Run.SolveSeconds;
                bench.Row(kind, Show.Seconds(usual), Show.Seconds(relaxing), Show.Ratio(relaxing / usual));
            });
        }
    }
}
