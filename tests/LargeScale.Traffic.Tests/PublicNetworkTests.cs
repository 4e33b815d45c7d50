using LargeScale.Formats;

namespace LargeScale.Traffic.Tests;

/// <summary>Networks from Transportation Networks for Research, against their published optima.</summary>
public sealed class PublicNetworkTests
{
    [Theory]
    [InlineData("Braess", 386.00000008)]
    [InlineData("SiouxFalls", 4231335.28710744)]
    [InlineData("Anaheim", 1286032.17109603)]
    [InlineData("Barcelona", 1265654.92203176)]
    [InlineData("Winnipeg", 827911.494629963)]
    [InlineData("ChicagoSketch", 17313018.7387477)]
    public void ThePublishedOptimumIsReached(string name, double objective)
    {
        var result = Solve(name, gap: 1e-13);
        Assert.True(result.Converged, result.Message);
        Near.Equal(objective, result.Objective, 1e-12);
    }

    [Theory]
    [InlineData("Winnipeg", 2)]
    [InlineData("Winnipeg", 4)]
    [InlineData("ChicagoSketch", 2)]
    public void HeavyCongestionConverges(string name, double demandFactor) =>
        Assert.InRange(Solve(name, gap: 1e-10, demandFactor).RelativeGap, 0, 1e-10);

    [Theory]
    [InlineData("SiouxFalls")]
    [InlineData("Anaheim")]
    [InlineData("Barcelona")]
    [InlineData("Winnipeg")]
    [InlineData("ChicagoSketch")]
    public void RouteFlowsAreNearerToProportionalThanAllOrNothing(string name)
    {
        var (deviation, allOrNothing) = Proportionality.Measure(Solve(name, gap: 1e-10));
        TestContext.Current.TestOutputHelper?.WriteLine($"{name}: {deviation:P0} against {allOrNothing:P0}");
        Assert.InRange(deviation, 0, 0.85 * allOrNothing);
    }

    private static AssignmentResult Solve(string name, double gap, double demandFactor = 1)
    {
        var files = TestPaths.InPublicData($"tntp/{name}/{name}");
        var cars = new TrafficClass("car", TrafficFiles.ReadDemand($"{files}_trips.tntp")) { DemandFactor = demandFactor };
        return Assignment.Solve(
            TrafficFiles.ReadNetwork($"{files}_net.tntp").Network,
            [name == "ChicagoSketch" ? cars with { TollFactor = 0.02, DistanceFactor = 0.04 } : cars],
            new AssignmentOptions { Gap = gap });
    }
}
