using static LargeScale.Traffic.Tests.Examples;

namespace LargeScale.Traffic.Tests;

public sealed class AnalysisTests
{
    [Fact]
    public void SelectLinkSharesALinkInProportion()
    {
        var network = TwoLinks();
        network.AddLink("west", "1", 1);
        network.AddLink("east", "1", 2);
        var result = Assignment.Solve(network, new ZoneMatrix { ["west", "2"] = 600, ["east", "2"] = 900 });
        var selection = result.Classes[0].SelectLinks("A");
        Near.Equal([400, 600], [selection.Trips["west", "2"], selection.Trips["east", "2"]]);
        Near.Equal([1000, 0, 400, 600], selection.Flows);
    }

    [Fact]
    public void ATripOverTwoSelectedLinksCountsOnce()
    {
        var result = Assignment.Solve(Fixed(1, "1-3", "3-2"), new ZoneMatrix { ["1", "2"] = 10, ["3", "2"] = 5 }).Classes[0];
        Assert.Equal(15, result.SelectLinks("1-3", "3-2").Trips.Sum());
        Refusal.Says("'nope'", () => result.SelectLinks("1-3", "nope"));
    }

    [Fact]
    public void EachClassIsSkimmedAlongItsOwnRoute()
    {
        var network = TwoLinks(a => a with { Toll = 1, Length = 8 });
        network.ChangeLink("B", b => b with { Length = 11 });
        var result = Assignment.Solve(network, RichAndPoor());
        Near.Equal([18.5, 17.5, 8, 1], Cells(result.Classes[0].GetSkims(), "1", "2"));
        Near.Equal([22.5, 22.5, 11, 0], Cells(result.Classes[1].GetSkims(), "1", "2"));
        Assert.Equal([0, 0, 0, 0], Cells(result.Classes[0].GetSkims(), "1", "1"));
        Assert.All(Cells(result.Classes[0].GetSkims(), "2", "1"), cell => Assert.Equal(double.PositiveInfinity, cell));
        Near.Equal(750 * 11, result.Classes[1].TotalDistance);
    }

    [Fact]
    public void AResultOutlivesChangesToItsInputs()
    {
        var (network, demand) = (TwoLinks(), Trips());
        var result = Assignment.Solve(network, demand);
        network.ChangeLink("A", a => a with { IsClosed = true });
        network.AddLink("1", "2", 0);
        demand["3", "1"] = 5;
        Assignment.Solve(network, demand, new AssignmentOptions { WarmStart = result.Routes });
        Near.Equal(20, result.Classes[0].GetSkims().Cost["1", "2"]);
        Near.Equal(1000, result.Classes[0].SelectLinks("A").Trips["1", "2"]);
        Assert.Equal([false, false], result.Links.Select(link => link.IsClosed));
    }

    [Fact]
    public void AResultOutlivesChangesToAFullRowOfItsDemand()
    {
        var demand = new ZoneMatrix(["1", "2"]);
        demand.SetRow(0, [1, 1500]);
        var (result, copy) = (Assignment.Solve(TwoLinks(), demand), demand.Clone());
        (demand["1", "2"], demand["1", "3"], copy["1", "1"]) = (7, 8, 9);
        Near.Equal(1000, result.Classes[0].SelectLinks("A").Trips["1", "2"]);
        Assert.Equal([16, 1509], [demand.Sum(), copy.Sum()]);
    }

    [Fact]
    public void MatricesOfManySlabsAreWhole()
    {
        var zones = RowSlab.RowsFor(1) + 21;
        var network = Fixed(1, [.. Enumerable.Range(0, zones).Select(zone => $"{zone}-{(zone + 1) % zones}")]);
        var demand = new ZoneMatrix(Enumerable.Range(0, zones).Select(Id)) { [3, 1] = 5, [zones - 2, 2] = 7, [zones - 2, 0] = 9 };
        var result = Assignment.Solve(network, demand).Classes[0];
        var (times, selected) = (result.GetSkims().Time, result.SelectLinks("0-1").Trips);
        Assert.All(Enumerable.Range(0, zones), from => Assert.Equal((zones + 4 - from) % zones, times[from, 4]));
        Assert.Equal([5, 7, 12], [selected[3, 1], selected[zones - 2, 2], selected.Sum()]);
    }

    [Fact]
    public void SkimmingCanBeCancelled()
    {
        var result = Assignment.Solve(TwoLinks(), Trips());
        Assert.ThrowsAny<OperationCanceledException>(() => result.Classes[0].GetSkims(new CancellationToken(canceled: true)));
    }

    [Fact]
    public void AGravityModelSettlesWithSkimsAndWarmStarts()
    {
        var (network, demand) = Grid(7);
        var options = new AssignmentOptions { Gap = 1e-9 };
        var result = Assignment.Solve(network, demand, options);
        var (zones, change) = (demand.Zones.Count, double.PositiveInfinity);
        for (var loop = 0; loop < 60 && change > 1e-3; loop++)
        {
            var costs = result.Classes[0].GetSkims().Cost;
            change = 0;
            for (var origin = 0; origin < zones; origin++)
            {
                var pulls = Enumerable.Range(0, zones)
                    .Select(to => to == origin ? 0 : Math.Exp(-0.1 * costs[origin, to])).ToArray();
                for (var to = 0; to < zones; to++)
                {
                    var step = (1500 * pulls[to] / pulls.Sum()) - demand[origin, to];
                    demand[origin, to] += step / 2;
                    change += Math.Abs(step);
                }
            }

            result = Assignment.Solve(network, demand, options with { WarmStart = result.Routes });
        }

        Assert.InRange(change, 0, 1e-3);
        new Referee(network, [new TrafficClass("car", demand)], result).Verify();
        Assert.True(result.Iterations < Assignment.Solve(network, demand, options).Iterations);
    }

    private static double[] Cells(Skims skims, string from, string to) =>
        [skims.Cost[from, to], skims.Time[from, to], skims.Distance[from, to], skims.Toll[from, to]];
}
