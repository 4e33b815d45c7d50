using LargeScale.Benchmarks.Harness;
using LargeScale.Benchmarks.Kernels;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>The sample quadratics on several threads against one.</summary>
internal static class ThreadSuite
{
    private static readonly Target SpeedUp = Target.AtLeast(1.5, Show.Ratio);

    public static void Run(Session session)
    {
        int threads = session.Settings.Threads;
        string triadSpeedUp = Show.Ratio(TriadSpeedUp(session.Settings));
        session.Table(
            $"{Show.Threads(threads)} against one, n = {session.Settings.Size:N0}",
            $"Solve time of `largescale solve`. The triad loop gained {triadSpeedUp} in this run, which is all that work "
            + $"limited by memory bandwidth can gain. {Timing.Method}",
            "Problem", Show.Threads(1), Show.Threads(threads), "Speed-up", "Target");
        foreach (string kind in Catalogue.Samples)
        {
            session.Case(kind, () =>
            {
                using var files = new ProblemFolder(session, kind);
                double one = files.Solve(threads: 1).Run.SolveSeconds, several = files.Solve(threads).Run.SolveSeconds;
                session.Row([kind, Show.Seconds(one), Show.Seconds(several), .. SpeedUp.Judge(one / several)]);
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
