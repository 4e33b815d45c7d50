using LargeScale.Benchmarks.Harness;
using LargeScale.Formats;
using LargeScale.Tests.Constrained;

namespace LargeScale.Benchmarks.Constrained;

/// <summary>Maros and Meszaros's quadratic programs against PIQP, and large programs from gradients alone.</summary>
internal static class ProgramSuite
{
    private static readonly SolverOptions OneThread = new() { Threads = 1, TimeLimit = TimeSpan.FromMinutes(1) };

    public static void Run(Bench bench)
    {
        bench.Attempt("quadratic programs", () => RaceQuadratics(bench));
        bench.Table(
            "Large programs from gradients alone", "One thread and one run. The error is against the known answer.",
            "Program", "Variables", "Iterations", "Evaluations", "Error", "Time");
        foreach ((string name, Func<(ConstrainedResult, double)> solve) in new (string, Func<(ConstrainedResult, double)>)[]
        {
            ("control", () => LargePrograms.Steer(50_000, OneThread)),
            ("entropy", () => LargePrograms.MaximiseEntropy(100_000, decay: 5, OneThread)),
            ("chain", () => LargePrograms.HangChain(50_000, OneThread)),
        })
        {
            bench.Case(name, () =>
            {
                (ConstrainedResult result, double error) = solve();
                WrongAnswerException.ThrowUnless(result.Converged, result.Message);
                bench.Row(
                    name, Show.Count(result.Multipliers.Length), $"{result.Iterations}", $"{result.Evaluations}",
                    Show.Error(error), Show.Seconds(result.Elapsed.TotalSeconds));
            });
        }
    }

    private static void RaceQuadratics(Bench bench)
    {
        bench.Table(
            "Maros and Meszaros's quadratic programs against PIQP",
            "One thread and default options on both sides. The ratios are LargeScale's time over PIQP's, in geometric "
            + "mean over the programs that both solve. A library call is the fastest of up to 5. "
            + "The tool's is its solve time in a fresh process.",
            "PIQP's time", "Optima met to 1e-6", "Solved by PIQP", "Library", "Tool", "Longest");
        List<Race> races = [];
        foreach (string[] fields in File.ReadLines(bench.Settings.FindData("qp", "optima.csv")).Skip(1)
            .Select(line => line.Split(',')))
        {
            bench.Case(fields[0], () =>
                races.Add(Measure(bench, bench.Settings.FindData("qp", $"{fields[0]}.qps"), double.Parse(fields[1]))));
        }

        Summarise(bench, "any", races);
        Summarise(bench, "under 1 ms", races.FindAll(race => race.Peer?.Seconds < 1e-3));
        Summarise(bench, "1 to 10 ms", races.FindAll(race => race.Peer?.Seconds is >= 1e-3 and < 1e-2));
        Summarise(bench, "over 10 ms", races.FindAll(race => race.Peer?.Seconds >= 1e-2));
    }

    private static Race Measure(Bench bench, string path, double optimum)
    {
        var program = QuadraticProgram.Read(path);
        ConstrainedResult result = Timing.Repeat(() => ConstrainedSolver.Minimize(
            program.Objective, program.Constraints, program.Lower.Span, program.Upper.Span, program.ReadStart(null), OneThread))
            .MinBy(run => run.Elapsed)!;

        // The one optimum below 1e-6 stands for 0.
        bool isMet = Math.Abs(result.Value - optimum) <= 1e-6 * (Math.Abs(optimum) < 1e-6 ? 1 : Math.Abs(optimum));
        WrongAnswerException.ThrowUnless(result.Converged && isMet, result.ToString());
        return new Race(
            result.Elapsed.TotalSeconds, Tool.Run(1, "solve", "--model", path).SolveSeconds,
            bench.Settings.Piqp is string command ? PeerCommand.Run(bench, command, path) : null);
    }

    private static void Summarise(Bench bench, string name, List<Race> races)
    {
        List<Race> shared = races.FindAll(race => race.Peer is { HasSolved: true });
        string Ratio(Func<Race, double> seconds) =>
            shared.Count == 0 ? "" : Show.Ratio(Math.Exp(shared.Average(race => Math.Log(seconds(race) / race.Peer!.Seconds))));
        if (races.Count > 0)
        {
            bench.Row(
                name, $"{races.Count}", $"{shared.Count}", Ratio(race => race.Library), Ratio(race => race.Tool),
                Show.Seconds(races.Max(race => race.Tool)));
        }
    }

    private sealed record Race(double Library, double Tool, PeerCommand? Peer);
}
