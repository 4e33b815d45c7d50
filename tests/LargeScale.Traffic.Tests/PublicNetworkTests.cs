using LargeScale.Formats;

namespace LargeScale.Traffic.Tests;

/// <summary>Networks from Transportation Networks for Research, against their published optima.</summary>
public sealed class PublicNetworkTests
{
    private static readonly AssignmentOptions Tight = new() { Gap = 1e-10 }, Proportional = new() { Proportional = true };

    public static TheoryData<string> Cities => ["SiouxFalls", "Anaheim", "Barcelona", "Winnipeg", "ChicagoSketch"];

    [Theory]
    [InlineData("Braess", 386.00000008)]
    [InlineData("SiouxFalls", 4231335.28710744)]
    [InlineData("Anaheim", 1286032.17109603)]
    [InlineData("Barcelona", 1265654.92203176)]
    [InlineData("Winnipeg", 827911.494629963)]
    [InlineData("ChicagoSketch", 17313018.7387477)]
    public void ThePublishedOptimumIsReached(string name, double objective)
    {
        var result = Solve(name, Examples.Exact);
        Assert.True(result.Converged, result.Message);
        Near.Equal(objective, result.Objective, 1e-12);
    }

    [Theory]
    [InlineData("Winnipeg", 2)]
    [InlineData("Winnipeg", 4)]
    [InlineData("ChicagoSketch", 2)]
    public void HeavyCongestionConverges(string name, double demandFactor) =>
        Assert.InRange(Solve(name, Tight, demandFactor).RelativeGap, 0, 1e-10);

    [Theory]
    [MemberData(nameof(Cities))]
    public void ProportionalFlowsHaveNoneOnTheWrongSide(string name)
    {
        var plain = Proportionality.Measure(Solve(name, Tight));
        var proportional = Proportionality.Measure(Solve(name, Proportional));
        TestContext.Current.TestOutputHelper?.WriteLine($"{name}: {plain.Deviation:P0}; proportional {proportional.Deviation:0e0}");
        Assert.InRange(plain.Deviation, 0.01, 0.85 * plain.AllOrNothing);
        Assert.InRange(proportional.Deviation, 0, 1e-6);
    }

    [Fact]
    public void SiouxFallsHasItsKnownGreatestEntropy()
    {
        var pairs = Solve("SiouxFalls", Proportional).Classes[0].EnumerateRoutes()
            .GroupBy(route => (route.Origin, route.Destination), route => route.Flow);
        Assert.Equal(59235.10, -pairs.Sum(flows => flows.Sum(flow => flow * Math.Log(flow / flows.Sum()))), 0.005);
    }

    [Theory]
    [MemberData(nameof(Cities))]
    public void ProportionalSelectLinksDoNotDependOnTheStart(string name)
    {
        var cold = Solve(name, Proportional);
        var warm = Solve(name, Proportional with { WarmStart = Solve(name, Tight, demandFactor: 1.5).Routes });
        Assert.True(cold.Converged && warm.Converged);
        Assert.InRange(cold.Flows.Zip(warm.Flows, (one, other) => Math.Abs(one - other)).Max(), 0, 0.01);
        foreach (var link in cold.Links.Where((_, position) => position % (cold.Links.Count / 10) == 0))
        {
            var (one, other) = (cold.Classes[0].SelectLinks(link.Id).Trips, warm.Classes[0].SelectLinks(link.Id).Trips);
            var zones = Enumerable.Range(0, one.Zones.Count).ToList();
            Assert.InRange(zones.Max(from => zones.Max(to => Math.Abs(one[from, to] - other[from, to]))), 0, 0.01);
        }
    }

    private static AssignmentResult Solve(string name, AssignmentOptions options, double demandFactor = 1)
    {
        var files = TestPaths.InPublicData($"tntp/{name}/{name}");
        var cars = new TrafficClass("car", TrafficFiles.ReadDemand($"{files}_trips.tntp")) { DemandFactor = demandFactor };
        return Assignment.Solve(
            TrafficFiles.ReadNetwork($"{files}_net.tntp").Network,
            [name == "ChicagoSketch" ? cars with { TollFactor = 0.02, DistanceFactor = 0.04 } : cars],
            options);
    }
}
