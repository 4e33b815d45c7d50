using System.Diagnostics;
using LargeScale.Benchmarks.Harness;
using LargeScale.Formats;
using LargeScale.Kernels;
using LargeScale.Traffic;

namespace LargeScale.Benchmarks.Traffic;

/// <summary>How much of an assignment is parallel, and how finely, from the time of each piece of each loop.</summary>
internal static class LoopSuite
{
    /// <summary>A loop with fewer pieces counts as serial.</summary>
    private const int FewestPieces = 32;

    /// <summary>These only pass on their callers' loops.</summary>
    private static readonly string[] Relays = ["ArcSums", "TrafficState"];

    public static void Run(Bench bench)
    {
        bench.Table(
            "Parallel loops of an assignment",
            "One solve on one thread, in which each piece of each loop is timed. The most speed-up is a loop's work over the sum "
            + $"of its calls' longest pieces. A call with fewer than {FewestPieces} pieces counts as serial.",
            "Loop", "Share of the solve", "Fewest pieces", "Most speed-up");
        string path = bench.Settings.Scenario ?? throw new SkipException("no scenario; see `--scenario`");
        (List<(string Name, LoopTime Time)> calls, double seconds) = Solve(Scenario.Read(path).Load());
        double serial = seconds;
        foreach (var loop in calls.Where(call => call.Time.Pieces >= FewestPieces).GroupBy(call => call.Name, call => call.Time))
        {
            (double work, double span) =
                (loop.Sum(call => call.Work.TotalSeconds), loop.Sum(call => call.LongestPiece.TotalSeconds));
            bench.Row($"`{loop.Key}`", $"{work / seconds:0.0%}", $"{loop.Min(call => call.Pieces)}", Show.Ratio(work / span));
            serial -= work;
        }

        bench.Row($"serial, of {Show.Seconds(seconds)}", $"{serial / seconds:0.0%}");
    }

    private static (List<(string Name, LoopTime Time)> Calls, double Seconds) Solve(LoadedScenario scenario)
    {
        (List<(string, LoopTime)> calls, double overhead) = ([], 0);
        LoopTimer.Current = new LoopTimer(time => overhead += Timing.Seconds(() => calls.Add((Caller(), time))));
        try
        {
            AssignmentResult result = Assignment.Solve(scenario.Network, scenario.Classes, scenario.Options with { Threads = 1 });
            WrongAnswerException.ThrowUnless(result.Converged, result.Message);
            return (calls, result.Elapsed.TotalSeconds - overhead);
        }
        finally
        {
            LoopTimer.Current = null;
        }
    }

    private static string Caller() => new StackTrace().GetFrames()
        .Select(frame => frame.GetMethod()?.DeclaringType)
        .OfType<Type>()
        .First(type => type.Assembly == typeof(Assignment).Assembly && !type.IsNested && !Relays.Contains(type.Name)).Name;
}
