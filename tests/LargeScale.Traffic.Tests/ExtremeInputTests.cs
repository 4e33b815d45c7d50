using static LargeScale.Traffic.Tests.Examples;

namespace LargeScale.Traffic.Tests;

/// <summary>Models at the edges: noisy formulas, absurd times, and zones that share a node.</summary>
public sealed class ExtremeInputTests
{
    [Fact]
    public void TheNoiseOfAFormulaInSinglePrecisionIsNotChased()
    {
        static long Calls(Func<double, double> fourthPower)
        {
            var ((network, demand), calls) = (Grid(6), 0L);
            var delay = DelayFunction.From((link, volume) =>
            {
                calls++;
                return link.FreeFlowTime * (1 + (0.15 * fourthPower(volume / link.Capacity)));
            });
            network.Links.ToList().ForEach(link => network.ChangeLink(link.Id, old => old with { Delay = delay }));
            Assert.True(Assignment.Solve(network, demand, new AssignmentOptions { Threads = 1 }).Converged);
            return calls;
        }

        Assert.InRange(Calls(load => MathF.Pow((float)load, 4)), 1, 8 * Calls(load => Math.Pow(load, 4)));
    }

    /// <summary>In these models Newton's steps swing from bound to bound, or the dearest arc is a side arc with no way out.</summary>
    [Theory]
    [InlineData(2774, AssignmentPrinciple.UserEquilibrium)]
    [InlineData(1648, AssignmentPrinciple.SystemOptimum)]
    [InlineData(2266, AssignmentPrinciple.SystemOptimum)]
    public void AwkwardModelsDoNotStall(int seed, AssignmentPrinciple principle)
    {
        var model = new RandomModel(seed);
        var result = Assignment.Solve(model.Network, model.Classes, new AssignmentOptions { Gap = 1e-8, Principle = principle });
        Assert.True(result.Converged, result.Message);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(505)]
    [InlineData(1639)]
    public void TricklesOnDearerRoutesDoNotSpoilProportionalFlows(int seed)
    {
        var model = new RandomModel(seed);
        var result = Assignment.Solve(model.Network, model.Classes, new AssignmentOptions { Gap = 1e-11, Proportional = true });
        Assert.True(result.Converged, result.Message);
    }

    [Fact]
    public void KinksAreNotTakenForNoise()
    {
        var steps = DelayFunction.From((_, volume) => 1 + Math.Max(0, volume - 310) + Math.Max(0, volume - 777));
        Near.Equal(1000 + (690 * 690 / 2.0) + (223 * 223 / 2.0), steps.Integral(new Link("A", "1", "2"), 1000), 1e-12);
    }

    [Theory]
    [InlineData(1e20)]
    [InlineData(1e300)]
    public void AFarZoneCostsOtherSkimsNoPrecision(double far)
    {
        var network = Fixed(1, "1-3", "3-4", "4-2");
        network.AddLink("1", "2", 30);
        network.AddLink("2", "5", far);
        var costs = Assignment.Solve(network, new ZoneMatrix { ["1", "2"] = 100, ["1", "5"] = 0 }).Classes[0].GetSkims().Cost;
        Assert.Equal([3, far, double.PositiveInfinity], [costs["1", "2"], costs["1", "5"], costs["2", "1"]]);
    }

    [Fact]
    public void ASystemOptimumNamesTheWeightedTotalThatItMinimises()
    {
        var network = TwoLinks();
        network.ChangeLink("B", link => link with { FreeFlowTime = 20, Capacity = double.PositiveInfinity });
        TrafficClass[] classes = [new("car", Trips(100)), new("truck", Trips(200)) { Pce = 3, BannedLinks = ["B"] }];
        var result = Assignment.Solve(network, classes, Exact with { Principle = AssignmentPrinciple.SystemOptimum });
        Near.Equal(11_600, result.Objective);
        Near.Equal(11_600, result.Classes.Sum(outcome => outcome.Pce * outcome.TotalCost));
        Assert.Contains("minimised, 11600, weights each vehicle's cost by its PCE", result.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TripsBetweenZonesOfOneNodeUseNoLink(bool allowsThroughTraffic)
    {
        var network = Fixed(1, "1-2", "2-1", "3-1", "2-3");
        network.SetNode(new Node("1") { AllowsThroughTraffic = allowsThroughTraffic });
        network.AddZone("a", ["1"]);
        network.AddZone("b", ["1"]);
        network.AddZone("c", ["1", "3"]);
        var demand = new ZoneMatrix { ["a", "b"] = 10, ["b", "c"] = 20, ["c", "a"] = 30 };
        var cold = Assignment.Solve(network, demand);
        var warm = Assignment.Solve(network, demand, new AssignmentOptions { WarmStart = cold.Routes, Proportional = true });
        Assert.All([cold, warm], result => Assert.Equal((0, 60), (result.Flows.Sum(), result.Classes[0].AssignedDemand)));
    }

    [Fact]
    public void AUsedLinkWhoseTotalOverflowsIsNamed()
    {
        var network = Fixed(1, "1-3", "4-2");
        network.AddLink(new Link("ferry", "3", "4") { FreeFlowTime = double.MaxValue });
        Refusal.Says("link 'ferry' overflows", () => Assignment.Solve(network, Trips()));
    }
}
