using System.Globalization;

namespace LargeScale.Traffic.Tests;

/// <summary>Small models that several tests share.</summary>
internal static class Examples
{
    public static readonly AssignmentOptions Exact = new() { Gap = 1e-13 };

    public static string Id(int number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>A link whose time is <paramref name="time"/> + 0.01 v.</summary>
    public static Link Linear(string id, string from, string to, double time) =>
        new(id, from, to) { FreeFlowTime = time, Capacity = 100 * time, Delay = new BprDelay(1, 1) };

    /// <summary>Two links from 1 to 2: A with time 10 + 0.01 v, and B with 15 + 0.01 v.</summary>
    public static Network TwoLinks(Func<Link, Link>? changeA = null)
    {
        var network = new Network();
        network.AddLink(Linear("A", "1", "2", 10));
        network.AddLink(Linear("B", "1", "2", 15));
        network.ChangeLink("A", changeA ?? (link => link));
        return network;
    }

    public static ZoneMatrix Trips(double trips = 1500, string origin = "1", string destination = "2") =>
        new() { [origin, destination] = trips };

    /// <summary>750 trips that value a minute at 1, and 750 that value it at 0.1.</summary>
    public static TrafficClass[] RichAndPoor() =>
        [new("rich", Trips(750)) { ValueOfTime = 1 }, new("poor", Trips(750)) { ValueOfTime = 0.1 }];

    /// <summary>Links of constant time, each written as "from-to", which is also its id.</summary>
    public static Network Fixed(double time, params string[] links)
    {
        var network = new Network();
        foreach (var id in links)
        {
            network.AddLink(new Link(id, id.Split('-')[0], id.Split('-')[1]) { FreeFlowTime = time });
        }

        return network;
    }

    /// <summary>A congested grid of two-way streets, with a centroid at every other crossing of every other street.</summary>
    public static (Network Network, ZoneMatrix Demand) Grid(int side, int seed = 1)
    {
        var (network, demand, random) = (new Network(), new ZoneMatrix(), new Random(seed));
        for (var node = 0; node < side * side; node++)
        {
            var (row, column) = Math.DivRem(node, side);
            int[] neighbours = [column + 1 < side ? node + 1 : -1, row + 1 < side ? node + side : -1];
            foreach (var next in neighbours.Where(next => next >= 0))
            {
                network.AddLink(Id(node), Id(next), 1 + random.NextDouble(), 500 + random.Next(1000));
                network.AddLink(Id(next), Id(node), 1 + random.NextDouble(), 500 + random.Next(1000));
            }

            if (row % 2 == 0 && column % 2 == 0)
            {
                var zone = $"z{node}";
                network.SetNode(new Node(zone) { AllowsThroughTraffic = false });
                network.AddLink(zone, Id(node), 0.5);
                network.AddLink(Id(node), zone, 0.5);
                demand.AddZone(zone);
            }
        }

        var zones = demand.Zones.Count;
        for (var cell = 0; cell < zones * zones; cell++)
        {
            demand[cell / zones, cell % zones] = random.NextDouble() * 6000 * side / (zones * zones);
        }

        return (network, demand);
    }
}
