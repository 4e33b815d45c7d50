using static LargeScale.Traffic.Tests.Examples;

namespace LargeScale.Traffic.Tests;

/// <summary>
/// A small network with every awkward feature at random: loops, parallel and free links, islands, turns and bans.
/// </summary>
internal sealed class RandomModel
{
    private static readonly DelayFunction[] Delays =
    [
        new BprDelay(), new BprDelay(), new BprDelay(1, 1), new BprDelay(0.5, 2.7), new BprDelay(0.4, 0.5), new BprDelay(0, 4),
        new BprDelay(0.3, 0), new ConicalDelay(), new AkcelikDelay(0.4),
        DelayFunction.From((link, volume) => link.FreeFlowTime * (1 + Math.Log(1 + (volume / link.Capacity)))),
    ];

    private readonly Random _random;
    private readonly int _nodes;

    public RandomModel(int seed)
    {
        _random = new Random(seed);
        _nodes = _random.Next(2, 40);
        for (var node = 0; node < _nodes; node++)
        {
            Network.SetNode(new Node(Id(node)) { AllowsThroughTraffic = !Chance(0.1) });
        }

        AddRoads(_random.Next(_nodes, 3 * _nodes));
        AddTurns(Chance(0.5) ? _random.Next(3 * _nodes) : 0);
        var zones = Chance(0.5) ? AddZones() : [.. Enumerable.Range(0, _random.Next(2, _nodes + 2)).Select(Id)];
        Classes = [.. Enumerable.Range(0, _random.Next(1, 4)).Select(position => NewClass(position, zones))];
    }

    public Network Network { get; } = new();

    public TrafficClass[] Classes { get; }

    /// <summary>Closes and adds links, adds turns and changes demand, as between two scenarios.</summary>
    public void Disturb()
    {
        Network.ChangeLink(Pick(Network.Links).Id, link => link with { IsClosed = !link.IsClosed });
        AddRoads(_random.Next(3));
        AddTurns(_random.Next(3));
        foreach (var demand in Classes.Select(trafficClass => trafficClass.Demand))
        {
            for (var change = 0; change < 5; change++)
            {
                demand[Pick(demand.Zones), Pick(demand.Zones)] = Chance(0.3) ? 0 : 100 * _random.NextDouble();
            }
        }
    }

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private T Pick<T>(IReadOnlyList<T> items) => items[_random.Next(items.Count)];

    private void AddRoads(int count)
    {
        for (var road = 0; road < count; road++)
        {
            var (from, to) = (Id(_random.Next(_nodes)), Id(_random.Next(_nodes)));
            var time = Chance(0.15) ? 0 : Chance(0.3) ? _random.Next(1, 4) : 0.1 + (5 * _random.NextDouble());
            AddLink(from, to, time);
            if (Chance(0.7))
            {
                AddLink(to, from, time);
            }
        }
    }

    private void AddLink(string from, string to, double time) => Network.AddLink(new Link(Id(Network.Links.Count), from, to)
    {
        FreeFlowTime = time,
        Capacity = 100 + _random.Next(500),
        Delay = Pick(Delays),
        Length = time * _random.NextDouble(),
        Toll = Chance(0.1) ? _random.Next(5) : 0,
        Preload = Chance(0.1) ? _random.Next(300) : 0,
        IsClosed = Chance(0.03),
        AllowedUses = Chance(0.05) ? ["bus"] : [],
    });

    private void AddTurns(int count)
    {
        for (var turn = 0; turn < count; turn++)
        {
            var from = Pick(Network.Links);
            if (Network.Links.Where(link => link.From == from.To).ToList() is { Count: > 0 } onward)
            {
                Network.SetTurn(new Turn(from.Id, Pick(onward).Id)
                {
                    Penalty = 2 * _random.NextDouble(),
                    IsBanned = Chance(0.3),
                    AllowedUses = Chance(0.1) ? ["bus"] : [],
                });
            }
        }
    }

    /// <summary>Zones of up to three nodes, no node in two, and one id that the network lacks.</summary>
    private string[] AddZones()
    {
        for (var node = 0; node < _nodes;)
        {
            var size = Math.Min(_nodes - node, Chance(0.7) ? 1 : _random.Next(4));
            Network.AddZone($"z{Network.Zones.Count}", Enumerable.Range(node, size).Select(Id));
            node += size + _random.Next(2);
        }

        return [.. Network.Zones.Select(zone => zone.Id), "elsewhere"];
    }

    private TrafficClass NewClass(int position, string[] zones)
    {
        var demand = new ZoneMatrix(zones);
        for (var cell = _random.Next(1, 6 * zones.Length); cell > 0; cell--)
        {
            demand[Pick(zones), Pick(zones)] = 60 * _random.NextDouble();
        }

        return Chance(0.3) ? new TrafficClass($"class {position}", demand) : new TrafficClass($"class {position}", demand)
        {
            Pce = Pick([1, 0.4, 2.5]),
            DemandFactor = Pick([1, 2]),
            TollFactor = _random.NextDouble(),
            DistanceFactor = Pick([0, 0.3]),
            Uses = Pick<string[]>([[], ["car"], ["car", "bus"]]),
            BannedLinks = [Pick(Network.Links).Id],
            Tolls = new Dictionary<string, double> { [Pick(Network.Links).Id] = 2 },
        };
    }
}
