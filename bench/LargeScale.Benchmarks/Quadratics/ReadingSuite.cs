using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>From four Matrix Market files to a checked problem in memory.</summary>
internal static class ReadingSuite
{
    public static void Run(Bench bench)
    {
        Settings settings = bench.Settings;
        bench.Table(
            $"Reading Matrix Market files, n = {settings.Size:N0}",
            "`BoxProblemFiles.Read` on Q, c and both bounds, from the page cache. Cold is a fresh process's first read, JIT "
            + $"compilation included. {Timing.Method}",
            "Problem", "Files", "Threads", "Cold", "Warm");
        foreach (string kind in Catalogue.Samples)
        {
            bench.Case(kind, () =>
            {
                using var files = new ProblemFolder(bench, kind);
                long bytes = new DirectoryInfo(files.Folder).GetFiles().Sum(file => file.Length);
                foreach (int threads in settings.ThreadCounts)
                {
                    FreshRun run = new FreshProcess(kind, settings.Size, threads, files.Folder).Measure();
                    bench.Row(
                        kind, Show.Megabytes(bytes), $"{threads}", Show.Rate(bytes / run.Cold), Show.Rate(bytes / run.Warm));
                }
            });
        }
    }
}
