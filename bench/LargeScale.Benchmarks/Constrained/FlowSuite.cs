using System.Text.Json;
using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Constrained;

/// <summary>Convex-cost flows on three kinds of graph, each against its fastest peer.</summary>
internal static class FlowSuite
{
    private const string Script = "Constrained/flows.py";
    private const double Tolerance = 1e-6;

    public static void Run(Bench bench)
    {
        Python python = new Python(bench.Settings).Require("numpy");
        (string problem, string answer) = (Path.Combine(bench.Scratch, "flow.min"), Path.Combine(bench.Scratch, "flow.out"));
        void Check(string solver)
        {
            var report = JsonElement.Parse(python.Run(Script, Settings.OwnTimeLimit, "check", problem, answer).Output);
            WrongAnswerException.ThrowUnless(
                Math.Max(report.GetProperty("imbalance").GetDouble(), report.GetProperty("gap").GetDouble()) <= Tolerance,
                $"{solver} left {report}");
            File.Delete(answer);
        }

        bench.Table(
            $"Flows, {bench.Settings.Size:N0} arcs",
            $"One thread, to an imbalance and a gap of 1e-6, which a script recomputes for both sides. {Timing.Method}",
            "Graph", "Linear arcs", "Iterations", "Peak memory", "LargeScale", "Peer", "Its time", "Speed-up");
        foreach ((string kind, string peer, string? command) in new[]
        {
            ("road", "PIQP", bench.Settings.Piqp),
            ("random", "PDLP", bench.Settings.Pdlp),
            ("transport", "PDLP", bench.Settings.Pdlp),
        })
        {
            foreach (double linear in (double[])[0, 0.5, 1])
            {
                bench.Case(kind, () =>
                {
                    python.Run(Script, Settings.OwnTimeLimit, "make", kind, $"{bench.Settings.Size}", problem, $"{linear}");
                    Tool ours = Timing.Repeat(() => Tool.Run(1, "flow", "--network", problem, "--out", answer))
                        .MedianBy(run => run.SolveSeconds);
                    Check("LargeScale");
                    string[] race = [];
                    if (linear == 0 && command is not null)
                    {
                        double theirs = PeerCommand.Run(
                            bench, command, problem, answer, $"{Tolerance}", $"{bench.Settings.TimeLimit.TotalSeconds}").Seconds;
                        Check(peer);
                        race = [peer, Show.Seconds(theirs), Show.Ratio(theirs / ours.SolveSeconds)];
                    }

                    bench.Row(
                    [
                        kind, Show.Percent(linear), $"{ours.Summary.GetProperty("iterations")}", Show.Megabytes(ours.PeakBytes),
                        Show.Seconds(ours.SolveSeconds), .. race,
                    ]);
                });
            }
        }
    }
}
