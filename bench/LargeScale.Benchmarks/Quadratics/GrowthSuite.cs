using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>Time and memory at a tenth of the size, the size, and ten times the size.</summary>
internal static class GrowthSuite
{
    public static void Run(Bench bench)
    {
        bench.Table(
            "Growth with size",
            $"The library on {Show.Threads(bench.Settings.Threads)}, in a fresh process for each size. Cold is the process's "
            + $"first solve and warm a later one; both include all set-up. {Timing.Method}",
            "Problem", "n", "Iterations", "Cold", "Growth", "Warm", "Growth", "Peak memory", "Growth");
        foreach (string kind in Catalogue.Samples)
        {
            bench.Case(kind, () => Grow(bench, kind));
        }
    }

    private static void Grow(Bench bench, string kind)
    {
        int size = bench.Settings.Size;
        FreshRun? smaller = null;
        foreach (int variables in (int[])[size / 10, size, size * 10])
        {
            FreshRun run = new FreshProcess(kind, variables, bench.Settings.Threads).Measure();
            string[] Cells(Func<FreshRun, double> figure, Func<double, string> show) =>
                [show(figure(run)), smaller is null ? "" : Show.Ratio(figure(run) / figure(smaller))];

            bench.Row([
                kind,
                Show.Count(run.Solve!.Variables),
                Show.Count(run.Solve.Iterations),
                .. Cells(of => of.Cold, Show.Seconds),
                .. Cells(of => of.Warm, Show.Seconds),
                .. Cells(of => of.PeakBytes, Show.Megabytes)]);
            smaller = run;
        }
    }
}
