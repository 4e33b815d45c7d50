using CsCheck;

namespace LargeScale.Traffic.Tests;

/// <summary>Random models, judged by <see cref="Referee"/>.</summary>
public sealed class PropertyTests
{
    private static readonly AssignmentOptions Tight = new() { Gap = 1e-11, Threads = 1 };

    [Fact]
    public void FlowIsConservedAndWardropsConditionsHold() => ForRandomModels(model =>
    {
        var result = Assignment.Solve(model.Network, model.Classes, Tight);
        Assert.True(result.Converged, result.Message);
        new Referee(model.Network, model.Classes, result).Verify();
    });

    [Theory]
    [InlineData(2035)]
    [InlineData(2642)]
    [InlineData(3415)]
    [InlineData(5180)]
    public void GrossOverloadsConverge(int seed)
    {
        var model = new RandomModel(seed);
        var classes = Array.ConvertAll(model.Classes, trafficClass => trafficClass with { DemandFactor = 32 });
        var result = Assignment.Solve(model.Network, classes, Tight with { Gap = 1e-12, MaxIterations = 60 });
        Assert.True(result.Converged, result.Message);
    }

    [Fact]
    public void TheGapIsTrueAfterAnEarlyStop() => ForRandomModels(model =>
    {
        var result = Assignment.Solve(model.Network, model.Classes, Tight with { MaxIterations = model.Network.Links.Count % 3 });
        new Referee(model.Network, model.Classes, result).Verify();
    });

    [Fact]
    public void AWarmStartReachesTheColdOptimumAfterAnyChange() => ForRandomModels(model =>
    {
        var before = Assignment.Solve(model.Network, model.Classes, Tight);
        model.Disturb();
        var warm = Assignment.Solve(model.Network, model.Classes, Tight with { WarmStart = before.Routes });
        Assert.True(warm.Converged, warm.Message);
        new Referee(model.Network, model.Classes, warm).Verify();
        Near.Equal(Assignment.Solve(model.Network, model.Classes, Tight).Objective, warm.Objective);
    });

    [Fact]
    public void TheSystemOptimumCostsLessThanNearbyFlows() => ForRandomModels(model =>
    {
        var options = Tight with { Principle = AssignmentPrinciple.SystemOptimum, Gap = 1e-8 };
        var optimum = Assignment.Solve(model.Network, model.Classes, options);
        Assert.True(optimum.Converged, optimum.Message);
        Assert.True(SocialCost(optimum) <= SocialCost(Assignment.Solve(model.Network, model.Classes, Tight)) * (1 + 1e-7));

        // Moving a little of any route's flow to another route of its pair saves nothing.
        foreach (var outcome in optimum.Classes)
        {
            double MarginalCost(Route route) => route.Cost + route.Links.Sum(position => ExternalCost(optimum, position));
            var pairs = outcome.EnumerateRoutes().GroupBy(route => (route.Origin, route.Destination));
            var excess = pairs.Sum(routes => routes.Sum(route => route.Flow * (MarginalCost(route) - routes.Min(MarginalCost))));
            Assert.InRange(excess, 0, 1e-6 * SocialCost(optimum));
        }
    });

    [Fact]
    public void ProportionalFlowsAreAnEquilibrium() => ForRandomModels(model =>
    {
        var result = Assignment.Solve(model.Network, model.Classes, Tight with { Proportional = true });
        Assert.True(result.Converged, result.Message);
        new Referee(model.Network, model.Classes, result).Verify();
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TurnFlowsAndSelectedLinksAgreeWithTheRoutes(bool proportional) => ForRandomModels(model =>
    {
        var result = Assignment.Solve(model.Network, model.Classes, Tight with { Proportional = proportional });
        var routes = result.Classes[^1].EnumerateRoutes().ToList();
        var turns = routes.SelectMany(
            route => route.Links.Zip(route.Links.Skip(1), (from, to) => (Turn: (from, to), route.Flow)));
        Near.Equal(
            [.. turns.GroupBy(use => use.Turn).OrderBy(uses => uses.Key).Select(uses => uses.Sum(use => use.Flow))],
            [.. result.GetTurnFlows().Select(turn => turn.ClassFlows[^1]).Where(flow => flow > 0)]);

        var selection = result.Classes[^1].SelectLinks("0", "1");
        var selected = routes.FindAll(route => route.Links.Any(link => link <= 1));
        Near.Equal(selected.Sum(route => route.Flow), selection.Trips.Sum());
        var flows = result.Links.Select((_, link) => selected.Sum(route => route.Links.Contains(link) ? route.Flow : 0));
        Near.Equal([.. flows], selection.Flows);
    });

    /// <summary>The time that one more passenger car on a link costs the others.</summary>
    private static double ExternalCost(AssignmentResult result, int position)
    {
        var link = result.Links[position];
        var volume = link.Preload + result.Flows[position];
        return volume * link.Delay.Slope(link, volume);
    }

    /// <summary>Everybody's cost in passenger-car equivalents, that of preloads included.</summary>
    private static double SocialCost(AssignmentResult result) =>
        result.Classes.Sum(outcome => outcome.Pce * outcome.TotalCost)
        + result.Links.Zip(result.Times, (link, time) => link.IsClosed ? 0 : link.Preload * time).Sum();

    private static void ForRandomModels(Action<RandomModel> check) =>
        Seeded.Check(Gen.Int.Select(seed => new RandomModel(seed)), 200, check);
}
