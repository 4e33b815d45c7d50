using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>From four Matrix Market files to a checked problem in memory.</summary>
internal static class ReadingSuite
{
    private static readonly Target Speed = Target.AtLeast(200e6, Show.Rate);

    public static void Run(Bench bench)
    {
        Settings settings = bench.Settings;
        bench.Table(
            $"Reading Matrix Market files, n = {settings.Size:N0}",
            "`BoxProblemFiles.Read` on Q, c and both bounds, from the page cache. Cold is a fresh process's first read, JIT "
            + $"compilation included. {Timing.Method}",
            "Problem", "Files", "Threads", "Cold", "Target", "Warm", "Target");
        foreach (string kind in Catalogue.Samples)
        {
            bench.Case(kind, () =>
            {
                using var files = new ProblemFolder(bench, kind);
                long bytes = new DirectoryInfo(files.Folder).GetFiles().Sum(file => file.Length);
                foreach (int threads in settings.ThreadCounts)
                {
                    FreshRun run = new FreshProcess(kind, settings.Size, threads, files.Folder).Measure();
                    string[] cold = Speed.Judge(bytes / run.Cold), warm = Speed.Judge(bytes / run.Warm);
                    bench.Row([kind, Show.Megabytes(bytes), $"{threads}", .. cold, .. warm]);
                }
            });
        }
    }
}
