using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Traffic;

/// <summary>Traffic equilibrium against tap-b.</summary>
internal static class RaceSuite
{
    private const string PlotName = "gap-against-time.svg";

    private static readonly Race[] Races =
    [
        new("Winnipeg", [1e-10], HasWarmRow: true),
        new("ChicagoSketch", [1e-10], HasWarmRow: true),
        new("Hessen", [1e-6]),
        new("BerlinCenter", [1e-10]),
        new("Austin", [1e-8]),
        new("Philadelphia", [1e-6, 1e-8]),
    ];

    public static void Run(Bench bench)
    {
        bench.Table(
            "Traffic equilibrium against tap-b",
            $"Wall time of the whole process on {Show.Threads(bench.Settings.Threads)} each, from start to written flows. "
            + "A warm row reads and solves in a process that has done so before, against tap-b's whole process. "
            + $"tap-b is stopped after {Show.Seconds(bench.Settings.TimeLimit.TotalSeconds)}; it then writes no flows, and is "
            + $"checked by its objective alone. {Timing.Method}",
            "Network", "Gap", "LargeScale", "Peak memory", "tap-b", "Speed-up", "tap-b's memory", "Our share");
        var plot = new GapPlot(Path.Combine(bench.Settings.Out, PlotName));
        foreach (Race race in Races)
        {
            bench.Case(race.Network, () => Hold(bench, race, plot));
        }

        if (!plot.IsEmpty)
        {
            bench.Note($"![Relative gap against wall time for LargeScale and tap-b]({PlotName})");
        }
    }

    private static void Hold(Bench bench, Race race, GapPlot plot)
    {
        var network = PublicNetwork.Find(bench.Settings, race.Network);
        var check = new FlowCheck(network.Read());
        var runner = new AssignRunner(bench, network, check);
        TrafficRun[] ours = Array.ConvertAll(race.Gaps, runner.WholeProcess);

        double tightest = race.Gaps[^1];
        TrafficRun? theirs = null;
        bench.Attempt($"{race.Network}, tap-b", () =>
        {
            var tapB = new TapB(bench, network);
            theirs = Timing.Repeat(() => tapB.Solve(tightest, check, runner.Latest!)).MedianBy(run => run.Seconds);
        });

        foreach ((double gap, TrafficRun run) in race.Gaps.Zip(ours))
        {
            string[] comparison = theirs is null
                ? []
                : [.. CompareTime(run.Seconds, theirs, gap), .. CompareMemory(run, theirs)];
            bench.Row([race.Network, Show.Error(gap), Show.Seconds(run.Seconds), Show.Megabytes(run.PeakBytes), .. comparison]);
        }

        if (race.HasWarmRow)
        {
            double warm = runner.WarmProcess(tightest);
            string[] comparison = theirs is null ? [] : CompareTime(warm, theirs, tightest);
            bench.Row([$"{race.Network}, warm", Show.Error(tightest), Show.Seconds(warm), "", .. comparison]);
        }

        plot.Add(race.Network, ours[^1], theirs);
    }

    private static string[] CompareTime(double ours, TrafficRun theirs, double gap)
    {
        (double seconds, bool isBound) = theirs.SecondsTo(gap) is double reached ? (reached, false) : (theirs.Seconds, true);
        return [Show.Seconds(seconds, isBound), Show.Ratio(seconds / ours, isBound)];
    }

    private static string[] CompareMemory(TrafficRun ours, TrafficRun theirs) =>
        [Show.Megabytes(theirs.PeakBytes), (theirs.WasStopped ? "under " : "") + Show.Percent(ours.PeakBytes / theirs.PeakBytes)];

    /// <summary>A network, and its gaps from loosest to tightest.</summary>
    private sealed record Race(string Network, double[] Gaps, bool HasWarmRow = false);
}
