using LargeScale.Benchmarks.Harness;
using LargeScale.Benchmarks.Kernels;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>The sample quadratics on several threads against one.</summary>
internal static class ThreadSuite
{
    public static void Run(Bench bench)
    {
        int threads = bench.Settings.Threads;
        string triadSpeedUp = Show.Ratio(TriadSpeedUp(bench.Settings));
        bench.Table(
            $"{Show.Threads(threads)} against one, n = {bench.Settings.Size:N0}",
            "The library in a fresh process, with all set-up. Cold is its first solve, whose JIT compilation is serial, and warm "
            + $"a later one. The triad loop gained {triadSpeedUp} in this run, which is all that work limited by memory "
            + "bandwidth can gain. The two sides take turns, and each time is the median of up to 5 runs.",
            "Problem", "Process", Show.Threads(1), Show.Threads(threads), "Speed-up");
        foreach (string kind in Catalogue.Samples)
        {
            bench.Case(kind, () =>
            {
                void Compare(string process, double one, double several) =>
                    bench.Row(kind, process, Show.Seconds(one), Show.Seconds(several), Show.Ratio(one / several));

                var alone = new FreshProcess(kind, bench.Settings.Size, Threads: 1);
                var pairs = Timing.Repeat(
                    () => (One: alone.RunChild(), Several: (alone with { Threads = threads }).RunChild()), seconds: 60);
                FreshRun one = FreshProcess.Medians(pairs.ConvertAll(pair => pair.One));
                FreshRun several = FreshProcess.Medians(pairs.ConvertAll(pair => pair.Several));
                Compare("cold", one.Cold, several.Cold);
                Compare("warm", one.Warm, several.Warm);
            });
        }
    }

    private static double TriadSpeedUp(Settings settings)
    {
        var triad = new Triad(BandwidthSuite.OutOfCacheLength(settings));
        double Bandwidth(int threads)
        {
            using ThreadLimit limit = ThreadTeam.Limit(threads);
            return Timing.Repeat(triad.MeasureBandwidth).Max();
        }

        return Bandwidth(settings.Threads) / Bandwidth(1);
    }
}
