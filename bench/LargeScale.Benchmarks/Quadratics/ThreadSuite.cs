using LargeScale.Benchmarks.Harness;
using LargeScale.Benchmarks.Kernels;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>The sample quadratics on several threads against one.</summary>
internal static class ThreadSuite
{
    private const double WantedSpeedUp = 1.5;

    public static void Run(Session session)
    {
        int threads = session.Settings.Threads;
        double triadSpeedUp = TriadSpeedUp(session.Settings);
        var target = Target.AtLeast(Math.Min(WantedSpeedUp, triadSpeedUp), Show.Ratio);
        session.Table(
            $"{Show.Threads(threads)} against one, n = {session.Settings.Size:N0}",
            $"Solve time of `largescale solve`. The target is {Show.Ratio(WantedSpeedUp)} or, if less, what memory bandwidth "
            + $"allows: the triad loop gained {Show.Ratio(triadSpeedUp)} in this run. {Timing.Method}",
            "Problem", Show.Threads(1), Show.Threads(threads), "Speed-up", "Target");
        foreach (string kind in Catalogue.Samples)
        {
            session.Case(kind, () =>
            {
                using var files = new ProblemFolder(session, kind);
                double one = files.Solve(threads: 1).Run.SolveSeconds, several = files.Solve(threads).Run.SolveSeconds;
                session.Row([kind, Show.Seconds(one), Show.Seconds(several), .. target.Judge(one / several)]);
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
