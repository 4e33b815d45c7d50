using LargeScale.Benchmarks.Harness;
using LargeScale.Tests.Standard;

namespace LargeScale.Benchmarks.Standard;

/// <summary>Evaluations on the standard problems, against SciPy's L-BFGS-B and Math.NET's BfgsBMinimizer.</summary>
internal static class StandardSuite
{
    /// <summary>Math.NET keeps a dense Hessian and factors it at every step.</summary>
    private const int LargestForMathNet = 100;

    public static void Run(Bench bench)
    {
        using SciPy? sciPy = SciPy.TryStart(bench);
        foreach (double tolerance in (double[])[1e-5, 1e-8])
        {
            bench.Table(
                $"Standard problems to {Show.Error(tolerance)}",
                $"Evaluations of f and its gradient until ‖pg‖∞ ≤ {Show.Error(tolerance)}·min(1, ‖pg(start)‖∞). The solvers' own "
                + $"tests are off. One fails if it gives up first, or after {Show.Count(Referee.MostEvaluations)} evaluations.",
                "Problem", "n", "LargeScale", "SciPy L-BFGS-B", "Math.NET BfgsB");
            List<Race> races = [];
            foreach (StandardProblem problem in StandardProblem.All)
            {
                bench.Case(problem.Name, () => races.Add(RunRace(bench, problem, tolerance, sciPy)));
            }

            Summarise(bench, races, tolerance);
        }
    }

    private static Race RunRace(Bench bench, StandardProblem problem, double tolerance, SciPy? sciPy)
    {
        Referee Judge(Action<Referee> contestant)
        {
            var referee = new Referee(problem, tolerance);
            contestant(referee);
            return referee;
        }

        static string Cell(Referee? run) => run is null ? "not run" : run.IsSolved ? Show.Count(run.Evaluations) : "failed";
        var race = new Race(
            Judge(Contestants.LargeScale),
            sciPy is null ? null : Judge(sciPy.Solve),
            problem.Dimension > LargestForMathNet ? null : Judge(Contestants.MathNet));
        bench.Row(problem.Name, Show.Count(problem.Dimension), Cell(race.Ours), Cell(race.SciPy), Cell(race.MathNet));
        return race;
    }

    private static void Summarise(Bench bench, List<Race> races, double tolerance)
    {
        bench.Table(
            $"Summary at {Show.Error(tolerance)}",
            "The ratio is the geometric mean of our evaluations over the peer's, on the problems that both solve.",
            "Peer", "Problems", "Its failures", "Our failures", "Evaluations");
        Compare(bench, "SciPy L-BFGS-B", races, race => race.SciPy);
        Compare(bench, "Math.NET BfgsB", races, race => race.MathNet);
    }

    private static void Compare(Bench bench, string peer, List<Race> races, Func<Race, Referee?> runOf)
    {
        (Referee Ours, Referee Theirs)[] pairs =
            [.. from race in races let run = runOf(race) where run is not null select (race.Ours, run)];
        if (pairs.Length > 0)
        {
            int theirFailures = pairs.Count(pair => !pair.Theirs.IsSolved);
            double meanLog = pairs.Where(pair => pair.Ours.IsSolved && pair.Theirs.IsSolved)
                .Select(pair => Math.Log((double)pair.Ours.Evaluations / pair.Theirs.Evaluations))
                .DefaultIfEmpty(double.NaN).Average();
            bench.Row(
            [
                peer,
                Show.Count(pairs.Length),
                Show.Count(theirFailures),
                Show.Count(pairs.Count(pair => !pair.Ours.IsSolved)),
                Show.Ratio(Math.Exp(meanLog)),
            ]);
        }
    }

    private sealed record Race(Referee Ours, Referee? SciPy, Referee? MathNet);
}
