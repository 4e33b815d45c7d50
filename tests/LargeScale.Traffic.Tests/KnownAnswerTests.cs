using static LargeScale.Traffic.Tests.Examples;

namespace LargeScale.Traffic.Tests;

/// <summary>Problems small enough to solve by hand, with default options.</summary>
public sealed class KnownAnswerTests
{
    [Fact]
    public void ParallelLinksStayApart()
    {
        var result = Assignment.Solve(TwoLinks(), Trips());
        Assert.True(result.Converged);
        Near.Equal([1000, 500], result.Flows);
        Near.Equal([20, 20], result.Times);
        Near.Equal(23750, result.Objective);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void SystemOptimumMinimisesTotalTime()
    {
        var result = Assignment.Solve(TwoLinks(), Trips(), new() { Principle = AssignmentPrinciple.SystemOptimum });
        Near.Equal([875, 625], result.Flows);
        Near.Equal([18.75, 21.25], result.Times);
        Near.Equal((875 * 18.75) + (625 * 21.25), result.Objective);
        Near.Equal(18.75, result.Classes[0].GetSkims().Cost["1", "2"]);
    }

    [Fact]
    public void SystemOptimumCountsTheDelayToPreloads()
    {
        var options = Exact with { Principle = AssignmentPrinciple.SystemOptimum };
        Near.Equal([675, 825], Assignment.Solve(TwoLinks(a => a with { Preload = 400 }), Trips(), options).Flows);
    }

    [Fact]
    public void FixedCostsCountInTheGap()
    {
        var result = Assignment.Solve(TwoLinks(a => a with { Toll = 4 }), [new("car", Trips()) { TollFactor = 0.5 }]);
        Near.Equal([900, 600], result.Flows);
        Near.Equal([21, 21], result.Costs);
        Near.Equal(0, result.RelativeGap, 1e-15);
        Near.Equal(3600, result.Classes[0].TotalToll);
    }

    [Fact]
    public void ValuesOfTimeSortTheClasses()
    {
        var result = Assignment.Solve(TwoLinks(a => a with { Toll = 1 }), RichAndPoor());
        Near.Equal([750, 0], result.Classes[0].Flows);
        Near.Equal([0, 750], result.Classes[1].Flows);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void BannedTrucksCountTwiceOnTheOtherLink(bool byUse)
    {
        var trucks = new TrafficClass("truck", Trips(250)) { Pce = 2, Uses = ["truck"], BannedLinks = byUse ? [] : ["A"] };
        var network = TwoLinks(a => a with { AllowedUses = byUse ? ["AUTO"] : [] });
        var result = Assignment.Solve(network, [new TrafficClass("car", Trips(1000)) { Uses = ["auto"] }, trucks]);
        Near.Equal([1000, 0], result.Classes[0].Flows);
        Near.Equal([0, 250], result.Classes[1].Flows);
        Near.Equal([1000, 500], result.Flows);
        Near.Equal([20, 20], result.Times);
    }

    [Fact]
    public void APreloadDelaysButIsNotAssigned()
    {
        var result = Assignment.Solve(TwoLinks(a => a with { Preload = 400 }), Trips());
        Near.Equal([800, 700], result.Flows);
        Near.Equal([22, 22], result.Times);
        Near.Equal(0, result.RelativeGap, 1e-15);
        Near.Equal((800 * 18) + (700 * 18.5), result.Objective);
    }

    [Theory]
    [InlineData(true, 10)]
    [InlineData(false, double.PositiveInfinity)]
    public void AClosedLinkCarriesNothing(bool closed, double time)
    {
        var result = Assignment.Solve(TwoLinks(a => a with { IsClosed = closed, FreeFlowTime = time }), Trips());
        Near.Equal([0, 1500], result.Flows);
        Near.Equal([double.PositiveInfinity, 30], result.Times);
    }

    [Fact]
    public void AnAbsurdlyDearLinkCostsNoPrecision()
    {
        var network = TwoLinks();
        network.AddLink("1", "2", 1e30);
        var result = Assignment.Solve(network, Trips(), Exact with { MaxIterations = 20 });
        Near.Equal([1000, 500, 0], result.Flows, 1e-12);

        network.ChangeLink("A", a => a with { FreeFlowTime = 50 });
        Near.Equal(30, Assignment.Solve(network, Trips()).Classes[0].GetSkims().Cost["1", "2"]);
    }

    [Fact]
    public void ABannedTurnSendsTripsThroughANodeTwice()
    {
        var network = Fixed(1, "1-2", "2-3", "2-4", "4-5", "5-2");
        network.SetTurn(new Turn("1-2", "2-3") { IsBanned = true });
        var result = Assignment.Solve(network, Trips(10, "1", "3"));
        var route = Assert.Single(result.Classes[0].EnumerateRoutes());
        Assert.Equal([0, 2, 3, 4, 1], route.Links);
        Assert.Equal(5, route.Cost);
        var turns = result.GetTurnFlows().Select(turn => (turn.FromLink, turn.ToLink, turn.Flow));
        Assert.Equal([(0, 2, 10.0), (2, 3, 10), (3, 4, 10), (4, 1, 10)], turns);
    }

    [Fact]
    public void ATurnPenaltyActsLikeAToll()
    {
        var network = TwoLinks();
        network.AddLink(new Link("in", "0", "1"));
        network.SetTurn(new Turn("in", "A") { Penalty = 2 });
        var result = Assignment.Solve(network, Trips(1500, "0"));
        Near.Equal([900, 600, 1500], result.Flows);
        Near.Equal(21 * 1500, result.Classes[0].TotalTime);
        Near.Equal(21, result.Classes[0].GetSkims().Time["0", "2"]);
    }

    [Fact]
    public void NoTripPassesThroughACentroid()
    {
        var network = Fixed(1, "1-4", "4-2");
        network.AddLink("1", "3", 5);
        network.AddLink("3", "2", 5);
        network.SetNode(new Node("4") { AllowsThroughTraffic = false });
        var demand = new ZoneMatrix { ["1", "2"] = 100, ["1", "4"] = 7, ["4", "2"] = 3 };
        Near.Equal([7, 3, 100, 100], Assignment.Solve(network, demand).Flows);
    }

    [Fact]
    public void CyclesOfZeroCostCarryNoFlowRound()
    {
        var result = Assignment.Solve(Fixed(0, "1-3", "3-1", "3-4", "4-3", "4-2", "2-4", "4-4"), Trips(10));
        Assert.True(result.Converged);
        Near.Equal([10, 0, 10, 0, 10, 0, 0], result.Flows);
    }

    [Fact]
    public void TheSizeOfAnIdCostsNothing()
    {
        var network = new Network();
        network.AddLink(Linear("A", "7", "9000000001", 10));
        network.AddLink(Linear("B", "7", "9000000001", 15));
        var before = GC.GetAllocatedBytesForCurrentThread();
        var result = Assignment.Solve(network, Trips(1500, "7", "9000000001"), new AssignmentOptions { Threads = 1 });
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        Near.Equal([1000, 500], result.Flows);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void UnreachableTripsAreListed(bool zoneExists)
    {
        var network = TwoLinks();
        network.SetNode(new Node(zoneExists ? "3" : "other"));
        var result = Assignment.Solve(network, new ZoneMatrix { ["1", "2"] = 1500, ["1", "3"] = 50, ["2", "2"] = 9 });
        Near.Equal([1000, 500], result.Flows);
        var pair = Assert.Single(result.UnreachablePairs);
        Assert.Equal(("car", "1", "3", 50.0), (pair.ClassName, pair.Origin, pair.Destination, pair.Trips));
        var cars = result.Classes[0];
        Assert.Equal((1500.0, 9.0, 50.0), (cars.AssignedDemand, cars.IntrazonalDemand, result.UnreachableDemand));
        Assert.StartsWith("50 trips", result.Warnings[0], StringComparison.Ordinal);
        Assert.Equal(zoneExists ? 1 : 2, result.Warnings.Count);
        Assert.Equal(double.PositiveInfinity, result.Classes[0].GetSkims().Cost["1", "3"]);
    }

    [Theory]
    [InlineData(10, 1000, 1, 0, 1000)]
    [InlineData(20, 1000, 0, 4, 1000)]
    [InlineData(10, 1000, 1, 2.5, 1000)]
    [InlineData(10, 1000, 1, 0.5, 1000)]
    [InlineData(0, 0, 0.15, 4, 1500)]
    public void OddButRealLinksAreSolved(double time, double capacity, double alpha, double beta, double flow)
    {
        var network = TwoLinks(a => a with { FreeFlowTime = time, Capacity = capacity, Delay = new BprDelay(alpha, beta) });
        var result = Assignment.Solve(network, Trips(), Exact);
        Assert.True(result.Converged);
        Near.Equal([flow, 1500 - flow], result.Flows);
    }

    [Fact]
    public void AUsersOwnFormulaGivesTheSameAnswer()
    {
        var network = TwoLinks(a => a with { Delay = DelayFunction.From((_, v) => 10 + (0.01 * v)) });
        var result = Assignment.Solve(network, Trips(), Exact);
        Near.Equal([1000, 500], result.Flows);
        Near.Equal(23750, result.Objective);
    }

    [Fact]
    public void NoDemandAndNoNetworkConverge()
    {
        Assert.Equal([0, 0], Assignment.Solve(TwoLinks(), new ZoneMatrix()).Flows);
        var result = Assignment.Solve(new Network(), Trips());
        Assert.Equal((true, 1500.0, 0.0), (result.Converged, result.UnreachableDemand, result.RelativeGap));
    }
}
