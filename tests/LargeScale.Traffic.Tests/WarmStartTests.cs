using static LargeScale.Traffic.Tests.Examples;

namespace LargeScale.Traffic.Tests;

public sealed class WarmStartTests
{
    [Fact]
    public void SavedRoutesNeedNoIteration()
    {
        var (network, demand) = Grid(8);
        network.SetTurn(new Turn("1", "2") { Penalty = 1 });
        var first = Assignment.Solve(network, demand, new AssignmentOptions { Gap = 1e-10 });
        var routes = RouteSet.ReadFrom(new MemoryStream(Bytes(first.Routes)));
        var again = Assignment.Solve(network, demand, new AssignmentOptions { Gap = 2e-10, WarmStart = routes });
        Assert.Equal((0, first.Routes.Count), (again.Iterations, routes.Count));
        Near.Equal(first.Flows, Assignment.Solve(network, demand, new() { MaxIterations = 0, WarmStart = routes }).Flows, 1e-12);
    }

    [Fact]
    public void RoutesSurviveANewLinkThatSplitsARoad()
    {
        var network = Fixed(1, "0-9", "9-1");
        network.AddLink(Linear("A", "1", "2", 10));
        network.AddLink(Linear("B", "1", "2", 15));
        var routes = Assignment.Solve(network, Trips(1500, "0")).Routes;
        network.AddLink("9", "2", 99);
        var again = Assignment.Solve(network, Trips(1500, "0"), new AssignmentOptions { WarmStart = routes });
        Assert.Equal(0, again.Iterations);
        Near.Equal([1500, 1500, 1000, 500, 0], again.Flows);
    }

    [Fact]
    public void RoutesFromAnotherNetworkAreRefusedWithTheReason()
    {
        var options = new AssignmentOptions { WarmStart = Assignment.Solve(TwoLinks(), Trips()).Routes };
        var other = new Network();
        other.AddLink(Linear("A", "1", "2", 10));
        Refusal.Says("its link 'B' is not in this one", () => Assignment.Solve(other, Trips(), options));
        other.AddLink(Linear("B", "1", "3", 10));
        Refusal.Says("not '1' to '3'", () => Assignment.Solve(other, Trips(), options));
        TrafficClass[] strangers = [new("bus", Trips()), new("truck", Trips())];
        Refusal.Says("'car'", () => Assignment.Solve(TwoLinks(), strangers, options));
    }

    [Fact]
    public void VersionOneStaysReadable()
    {
        var routes = RouteSet.ReadFrom(new MemoryStream(Convert.FromHexString(
            "524F5554455301" + "13000000" + "02" + "014101310132" + "014201310132" + "02" + "0100" + "0101" + "01"
            + "0A000000" + "03636172" + "02" + "0131" + "0132" + "01"
            + "1B000000" + "00" + "02" + "0100" + "0201" + "01" + "02" + "02" + "010000000000408F40" + "020000000000407F40")));
        var result = Assignment.Solve(TwoLinks(), Trips(), new AssignmentOptions { WarmStart = routes, MaxIterations = 0 });
        Near.Equal([1000, 500], result.Flows);
    }

    [Fact]
    public void TheSharesAtTurnsSurviveANewLink()
    {
        var (network, demand) = Grid(8);
        foreach (var (from, to) in network.Links.Join(network.Links, link => link.To, link => link.From, (a, b) => (a, b)).ToList())
        {
            network.SetTurn(new Turn(from.Id, to.Id) { Penalty = 0.1 });
        }

        var first = Assignment.Solve(network, demand, Exact);
        network.AddLink("9", "30", 99);
        var again = Assignment.Solve(network, demand, new AssignmentOptions { WarmStart = first.Routes, MaxIterations = 0 });
        Near.Equal([.. first.Flows, 0], again.Flows);
    }

    [Fact]
    public void ALaterVersionIsNamed()
    {
        var bytes = Bytes(Assignment.Solve(TwoLinks(), Trips()).Routes);
        bytes[6] = 3;
        Refusal.Says<InvalidDataException>("version 3", () => RouteSet.ReadFrom(new MemoryStream(bytes)));
    }

    [Fact]
    public void DamagedBytesGiveACleanErrorOrARightAnswer()
    {
        var (network, demand) = Grid(3);
        var result = Assignment.Solve(network, demand, Exact);
        var (bytes, random) = (Bytes(result.Routes), new Random(1));
        for (var at = 0; at < bytes.Length; at++)
        {
            Assert.Throws<InvalidDataException>(() => RouteSet.ReadFrom(new MemoryStream(bytes[..at])));
            byte[] damaged = [.. bytes[..at], (byte)random.Next(at % 2 == 0 ? 256 : 16), .. bytes[(at + 1)..]];
            try
            {
                var options = Exact with { WarmStart = RouteSet.ReadFrom(new MemoryStream(damaged)) };
                Near.Equal(result.Objective, Assignment.Solve(network, demand, options).Objective);
            }
            catch (Exception error)
                when (error is InvalidDataException || error.Message.Contains("another network", StringComparison.Ordinal))
            {
                // A refusal is as good as a right answer.
            }
        }
    }

    private static byte[] Bytes(RouteSet routes)
    {
        using var stream = new MemoryStream();
        routes.WriteTo(stream);
        return stream.ToArray();
    }
}
