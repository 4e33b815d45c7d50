using static LargeScale.Traffic.Tests.Examples;

namespace LargeScale.Traffic.Tests;

/// <summary>Progress, limits, cancellation and threads.</summary>
public sealed class ControlTests
{
    [Fact]
    public void AnyNumberOfThreadsGivesTheSameBits()
    {
        var (network, demand) = Grid(20);
        var results = new[] { 1, 2, 5 }
            .Select(threads => Assignment.Solve(network, demand, new() { Threads = threads })).ToList();
        Assert.All(results, result => Assert.Equal(results[0].Flows, result.Flows));
        Assert.All(results, result => Assert.Equal(results[0].RelativeGap, result.RelativeGap));
    }

    [Fact]
    public async Task SolvesOnSharedInputsRunAtOnce()
    {
        var (network, demand) = Grid(10);
        var options = new AssignmentOptions { WarmStart = Assignment.Solve(network, demand, new() { MaxIterations = 1 }).Routes };
        var alone = Assignment.Solve(network, demand, options);
        var together = await Task.WhenAll(
            Enumerable.Range(0, 4).Select(_ => Task.Run(() => Assignment.Solve(network, demand, options))));
        Assert.All(together, result => Assert.Equal(alone.Flows, result.Flows));
    }

    [Fact]
    public void ProgressReportsTheLogAndTheObjectiveFalls()
    {
        var (network, demand) = Grid(8);
        var seen = new List<AssignmentProgress>();
        var result = Assignment.Solve(network, demand, new AssignmentOptions { Progress = seen.Add });
        Assert.Equal(result.Log, seen);
        Assert.Equal(Enumerable.Range(0, result.Iterations + 1), seen.Select(entry => entry.Iteration));
        Assert.Equal(seen.Select(entry => entry.Objective).OrderDescending(), seen.Select(entry => entry.Objective));
        Assert.Equal(result.Classes[0].EnumerateRoutes().Count(), seen[^1].Routes);
        Assert.Equal(result.Routes.Count, seen[^1].Routes);
    }

    [Fact]
    public void EachLimitHasItsStatus()
    {
        var (network, demand) = Grid(8);
        var limited = Assignment.Solve(network, demand, new AssignmentOptions { MaxIterations = 2 });
        Assert.Equal((AssignmentStatus.IterationLimit, 2, false), (limited.Status, limited.Iterations, limited.Converged));
        Assert.Equal(AssignmentStatus.TimeLimit, Assignment.Solve(network, demand, new() { TimeLimit = TimeSpan.Zero }).Status);

        var floor = Assignment.Solve(network, demand, new AssignmentOptions { Gap = 0 });
        Assert.Equal(AssignmentStatus.PrecisionLimit, floor.Status);
        Assert.InRange(floor.RelativeGap, 0, 1e-14);
    }

    [Fact]
    public void AGapThatRoundingCouldHideIsNotClaimed()
    {
        var network = TwoLinks();
        network.AddLink("1", "far", 1e15);
        var result = Assignment.Solve(network, new ZoneMatrix { ["1", "2"] = 1500, ["1", "far"] = 1e-12 }, Exact);
        Assert.Equal(AssignmentStatus.PrecisionLimit, result.Status);
        Near.Equal([1000, 500, 0], result.Flows, 1e-3);
    }

    [Fact]
    public void NoIterationsGiveTheAllOrNothingLoad() =>
        Assert.Equal([1500, 0], Assignment.Solve(TwoLinks(), Trips(), new AssignmentOptions { MaxIterations = 0 }).Flows);

    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    [InlineData(70)]
    [InlineData(110)]
    public void CancellationAtAnyMomentLeavesAConsistentResult(int calls)
    {
        var (network, demand) = Grid(8);
        using var source = new CancellationTokenSource();
        network.ChangeLink("60", link => link with
        {
            Delay = DelayFunction.From((same, volume) =>
            {
                if (--calls < 0)
                {
                    source.Cancel();
                }

                return link.Delay.Time(same, volume);
            }),
        });
        var result = Assignment.Solve(network, demand, Exact with { Threads = 1 }, source.Token);
        Assert.Equal(AssignmentStatus.Cancelled, result.Status);
        new Referee(network, [new TrafficClass("car", demand)], result).Verify();
    }

    [Fact]
    public void AFaultInADelayFunctionReachesTheCaller()
    {
        var throwing = TwoLinks(a => a with { Delay = DelayFunction.From((_, v) => v > 0 ? throw new FormatException() : 1) });
        Assert.Throws<FormatException>(() => Assignment.Solve(throwing, Trips()));

        var undefined = TwoLinks(a => a with { Delay = DelayFunction.From((_, v) => Math.Sqrt(100 - v)) });
        Refusal.Says("link 'A'", () => Assignment.Solve(undefined, Trips()));
    }
}
