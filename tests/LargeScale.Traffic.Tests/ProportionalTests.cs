using CsCheck;
using static LargeScale.Traffic.Tests.Examples;

namespace LargeScale.Traffic.Tests;

/// <summary>Route flows of greatest entropy.</summary>
public sealed class ProportionalTests
{
    private static readonly AssignmentOptions Proportional = new() { Proportional = true, Gap = 1e-10 };

    [Fact]
    public void ClassesSplitAlikeWhateverTheirPce()
    {
        var result = Assignment.Solve(TwoLinks(), [new("car", Trips(600)), new("truck", Trips(300)) { Pce = 3 }], Proportional);
        Near.Equal([400, 200], result.Classes[0].Flows, 1e-7);
        Near.Equal([200, 100], result.Classes[1].Flows, 1e-7);
        Assert.EndsWith("The route flows are proportional.", result.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void ChoicesInSeriesAreIndependent()
    {
        var network = TwoLinks();
        network.AddLink(Linear("C", "2", "3", 10));
        network.AddLink(Linear("D", "2", "3", 19));
        var result = Assignment.Solve(network, Trips(1500, "1", "3"), Proportional);
        Near.Equal([800, 200, 400, 100], [.. result.GetTurnFlows().Select(turn => turn.Flow)], 1e-7);
        Near.Equal([1000, 0, 800, 200], result.Classes[0].SelectLinks("A").Flows, 1e-7);
        Near.Equal(1400, result.Classes[0].SelectLinks("A", "C").Trips.Sum(), 1e-7);
    }

    [Fact]
    public void RoutesOfConstantTimeShareEquallyHoweverManyTheyAre()
    {
        const int Diamonds = 1200;
        var network = new Network();
        for (var node = 0; node < Diamonds; node++)
        {
            network.AddLink(Id(node), Id(node + 1), 0.3);
            network.AddLink(Id(node), $"side {node}", 0.1);
            network.AddLink($"side {node}", Id(node + 1), 0.2);
        }

        var result = Assignment.Solve(network, Trips(100, "0", Id(Diamonds)), Proportional);
        Assert.All(result.Flows, flow => Near.Equal(50, flow));
    }

    [Fact]
    public void ThereAreTheSameBitsForAnyThreadCount()
    {
        var (network, demand) = Grid(14);
        double[] SelectedFlows(int threads) =>
            [.. Assignment.Solve(network, demand, Proportional with { Threads = threads }).Classes[0].SelectLinks("200").Flows];
        Assert.Equal(SelectedFlows(1), SelectedFlows(3));
        Assert.True(SelectedFlows(1).Sum() > 0);
    }

    [Fact]
    public void ALimitLeavesAnEquilibriumThatSaysItIsNotProportional()
    {
        var (network, demand) = Grid(6);
        var iterations = Assignment.Solve(network, demand, Proportional).Iterations;
        var result = Assignment.Solve(network, demand, Proportional with { MaxIterations = iterations - 1 });
        Assert.Equal(AssignmentStatus.IterationLimit, result.Status);
        Assert.Matches("within the wanted 1e-10. The route flows are not yet proportional.$", result.Message);
        new Referee(network, [new TrafficClass("car", demand)], result).Verify();
    }

    [Fact]
    public void NeitherStartNorOrderMatters() => Seeded.Check(Gen.Int.Select(seed => new RandomModel(seed)), 200, model =>
    {
        // A loop that costs nothing offers endless routes, so there is no greatest entropy.
        foreach (var link in model.Network.Links.Where(link => link.FreeFlowTime == 0).ToList())
        {
            model.Network.ChangeLink(link.Id, free => free with { FreeFlowTime = 0.5 });
        }

        var (network, classes) = (Reversed(model.Network), model.Classes.Reverse().Select(Reversed).ToArray());
        var start = Assignment.Solve(network, [.. classes.Select(member => member with { DemandFactor = 5 })]);
        var one = Assignment.Solve(model.Network, model.Classes, Proportional);
        var other = Assignment.Solve(network, classes, Proportional with { WarmStart = start.Routes });
        Assert.True(one.Converged && other.Converged, one.Message + other.Message);
        var (flows, otherFlows) = (RouteFlows(one), RouteFlows(other));
        Assert.All(
            flows.Keys.Union(otherFlows.Keys),
            route => Assert.Equal(flows.GetValueOrDefault(route), otherFlows.GetValueOrDefault(route), 0.01));
    });

    private static Dictionary<string, double> RouteFlows(AssignmentResult result) =>
        (from outcome in result.Classes
         from route in outcome.EnumerateRoutes()
         let links = string.Join(' ', route.Links.Select(link => result.Links[link].Id))
         group route.Flow by $"{outcome.Name} {route.Origin} {route.Destination} {links}")
        .ToDictionary(flows => flows.Key, flows => flows.Sum());

    private static Network Reversed(Network network)
    {
        var reversed = new Network();
        network.Nodes.Reverse().ToList().ForEach(node => reversed.SetNode(node));
        network.Links.Reverse().ToList().ForEach(link => reversed.AddLink(link));
        network.Turns.Reverse().ToList().ForEach(turn => reversed.SetTurn(turn));
        network.Zones.Reverse().ToList().ForEach(zone => reversed.AddZone(zone.Id, zone.Nodes.Reverse()));
        return reversed;
    }

    private static TrafficClass Reversed(TrafficClass member)
    {
        var demand = new ZoneMatrix(member.Demand.Zones.Reverse());
        foreach (var (from, to) in demand.Zones.SelectMany(from => demand.Zones, (from, to) => (from, to)).ToList())
        {
            demand[from, to] = member.Demand[from, to];
        }

        return member with { Demand = demand };
    }
}
