using LargeScale.Benchmarks.Harness;
using LargeScale.Traffic;

namespace LargeScale.Benchmarks.Traffic;

/// <summary>A changed problem, solved from the routes of the unchanged one and from nothing.</summary>
internal static class WarmStartSuite
{
    private const string NetworkName = "Austin";
    private const double Gap = 1e-8, DemandChange = 0.05;

    private static readonly double[] ClosureRanks = [0.25, 0.5, 0.75, 0.9, 1];
    public static void Run(Bench bench)
    {
        bench.Table(
            $"Warm starts on {NetworkName}",
            $"`Assignment.Solve` on the changed problem to gap {Show.Error(Gap)}, with all set-up, on "
            + $"{Show.Threads(bench.Settings.Threads)} in a warm process. {Timing.Method}",
            "Change", "Cold", "Iterations", "Warm", "Iterations", "Share");
        var original = new Lazy<TrafficProblem>(() => PublicNetwork.Find(bench.Settings, NetworkName).Read());
        var before = new Lazy<AssignmentResult>(() => original.Value.Solve(Gap, bench.Settings.Threads));
        bench.Case($"{NetworkName} demand", () =>
            Compare(bench, $"each pair's trips by up to ±{Show.Percent(DemandChange)}", Perturb(original.Value), before.Value));
        foreach (double rank in ClosureRanks)
        {
            bench.Case($"{NetworkName} closure", () =>
            {
                (TrafficProblem closed, double flow) = CloseRanked(original.Value, before.Value, rank, bench.Settings.Threads);
                string name = $"a link closed that carried {Show.Count(flow)}, at {Show.Percent(rank)} of the ranking by flow";
                Compare(bench, name, closed, before.Value);
            });
        }
    }

    private static void Compare(Bench bench, string name, TrafficProblem changed, AssignmentResult before)
    {
        var check = new FlowCheck(changed);
        (double Seconds, int Iterations) Solve(RouteSet? start) => Timing.Repeat(() =>
        {
            AssignmentResult? result = null;
            double seconds = Timing.Seconds(() => result = changed.Solve(Gap, bench.Settings.Threads, start));
            check.Require(result!.Flows, Gap);
            return (seconds, result.Iterations);
        }).MedianBy(run => run.seconds);

        var (cold, warm) = (Solve(start: null), Solve(before.Routes));
        bench.Row([
            name,
            Show.Seconds(cold.Seconds),
            $"{cold.Iterations}",
            Show.Seconds(warm.Seconds),
            $"{warm.Iterations}",
            Show.Percent(warm.Seconds / cold.Seconds)]);
    }

    private static TrafficProblem Perturb(TrafficProblem problem)
    {
        var random = new Random(1);
        ZoneMatrix demand = problem.Cars.Demand.Clone();
        var row = new double[demand.Zones.Count];
        for (int origin = 0; origin < row.Length; origin++)
        {
            demand.GetRow(origin, row);
            demand.SetRow(origin, Array.ConvertAll(row, trips => trips * (1 + (DemandChange * ((2 * random.NextDouble()) - 1)))));
        }

        return problem with { Cars = problem.Cars with { Demand = demand } };
    }

    /// <summary>Closes the link at this rank by flow among those in use, or the next below it that strands no trip.</summary>
    private static (TrafficProblem Closed, double Flow) CloseRanked(
        TrafficProblem problem, AssignmentResult before, double rank, int threads)
    {
        TrafficProblem Close(int link)
        {
            Network network = problem.Network.Clone();
            network.ChangeLink(network.Links[link].Id, open => open with { IsClosed = true });
            return problem with { Network = network };
        }

        var firstLoad = new AssignmentOptions { MaxIterations = 0, Threads = threads };
        int[] used = [.. Enumerable.Range(0, before.Flows.Count).Where(link => before.Flows[link] > 0)];
        return used.OrderByDescending(link => before.Flows[link])
            .Skip((int)((1 - rank) * used.Length))
            .Select(link => (Closed: Close(link), Flow: before.Flows[link]))
            .First(choice => Assignment.Solve(choice.Closed.Network, [problem.Cars], firstLoad).UnreachableDemand == 0);
    }
}
