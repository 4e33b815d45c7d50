namespace LargeScale.Traffic.Tests;

/// <summary>
/// Judges a user equilibrium from the definitions, with a plain Dijkstra search over links and none of the engine.
/// </summary>
internal sealed class Referee(Network network, IReadOnlyList<TrafficClass> classes, AssignmentResult result)
{
    private readonly ILookup<string, int> _outbound =
        Enumerable.Range(0, network.Links.Count).ToLookup(at => network.Links[at].From);
    private readonly Dictionary<(string, string), Turn> _turns = network.Turns.ToDictionary(turn => (turn.FromLink, turn.ToLink));

    /// <summary>Checks that routes are legal, carry the demand and make up the flows, and that the gap is the true one.</summary>
    public void Verify()
    {
        var (volumes, totalCost, shortestCost) = (new double[network.Links.Count], 0.0, 0.0);
        foreach (var (trafficClass, outcome) in classes.Zip(result.Classes))
        {
            var flows = new double[volumes.Length];
            var carried = new ZoneMatrix();
            foreach (var route in outcome.EnumerateRoutes())
            {
                Near.Equal(CostOf(trafficClass, route), route.Cost);
                Assert.True(route.Flow > 0 && double.IsFinite(route.Cost));
                carried[route.Origin, route.Destination] += route.Flow;
                totalCost += route.Flow * route.Cost;
                foreach (var link in route.Links)
                {
                    flows[link] += route.Flow;
                    volumes[link] += trafficClass.Pce * route.Flow;
                }
            }

            Near.Equal(flows, outcome.Flows);
            shortestCost += VerifyPairs(trafficClass, outcome, carried);
        }

        Near.Equal(volumes, result.Flows);
        Near.Equal(totalCost, result.Classes.Sum(outcome => outcome.TotalCost));
        Near.Equal(totalCost > 0 ? (totalCost / shortestCost) - 1 : 0, result.RelativeGap, 1e-12);
    }

    private static bool Admits(IReadOnlyList<string> allowed, TrafficClass trafficClass) =>
        allowed.Count == 0 || trafficClass.Uses.Count == 0 || allowed.Intersect(trafficClass.Uses).Any();

    private double VerifyPairs(TrafficClass trafficClass, ClassResult outcome, ZoneMatrix carried)
    {
        var (skims, shortestCost, stranded) = (outcome.GetSkims(), 0.0, 0.0);
        foreach (var origin in trafficClass.Demand.Zones)
        {
            var labels = Dijkstra(trafficClass, origin);
            foreach (var destination in trafficClass.Demand.Zones.Where(zone => zone != origin))
            {
                var trips = trafficClass.DemandFactor * trafficClass.Demand[origin, destination];
                var cost = NodesOf(destination).Select(node => labels.GetValueOrDefault(node, double.PositiveInfinity))
                    .DefaultIfEmpty(double.PositiveInfinity).Min();
                Near.Equal(cost, skims.Cost[origin, destination], 1e-12);
                Near.Equal(double.IsFinite(cost) ? trips : 0, carried[origin, destination], 1e-12);
                shortestCost += double.IsFinite(cost) ? trips * cost : 0;
                stranded += double.IsFinite(cost) ? 0 : trips;
            }
        }

        Near.Equal(stranded, outcome.UnreachableDemand);
        return shortestCost;
    }

    private IReadOnlyList<string> NodesOf(string zone) =>
        network.Zones.Count > 0 ? network.Zones.SingleOrDefault(declared => declared.Id == zone)?.Nodes ?? []
        : network.IndexOfNode(zone) >= 0 ? [zone] : [];

    /// <summary>The least cost to each node that can be reached.</summary>
    private Dictionary<string, double> Dijkstra(TrafficClass trafficClass, string origin)
    {
        var (labels, settled) = (new Dictionary<string, double>(), new bool[network.Links.Count]);
        var queue = new PriorityQueue<int, double>();
        foreach (var node in NodesOf(origin))
        {
            labels[node] = 0;
            queue.EnqueueRange(_outbound[node].Select(link => (link, LinkCost(trafficClass, link))));
        }

        while (queue.TryDequeue(out var link, out var cost) && double.IsFinite(cost))
        {
            if (!settled[link])
            {
                settled[link] = true;
                labels.TryAdd(network.Links[link].To, cost);
                foreach (var next in _outbound[network.Links[link].To])
                {
                    queue.Enqueue(next, cost + TurnCost(trafficClass, link, next) + LinkCost(trafficClass, next));
                }
            }
        }

        return labels;
    }

    private double CostOf(TrafficClass trafficClass, Route route)
    {
        if (route.Links.Count == 0)
        {
            Assert.NotEmpty(NodesOf(route.Origin).Intersect(NodesOf(route.Destination)));
            return 0;
        }

        Assert.Contains(network.Links[route.Links[0]].From, NodesOf(route.Origin));
        Assert.Contains(network.Links[route.Links[^1]].To, NodesOf(route.Destination));
        return route.Links.Sum(link => LinkCost(trafficClass, link))
            + route.Links.Zip(route.Links.Skip(1), (from, to) => TurnCost(trafficClass, from, to)).Sum();
    }

    private double LinkCost(TrafficClass trafficClass, int position)
    {
        var link = network.Links[position];
        return link.IsClosed || trafficClass.BannedLinks.Contains(link.Id) || !Admits(link.AllowedUses, trafficClass)
            ? double.PositiveInfinity
            : link.Delay.Time(link, link.Preload + result.Flows[position])
                + (trafficClass.TollFactor * trafficClass.Tolls.GetValueOrDefault(link.Id, link.Toll))
                + (trafficClass.DistanceFactor * link.Length);
    }

    private double TurnCost(TrafficClass trafficClass, int from, int to)
    {
        var (inbound, outbound) = (network.Links[from], network.Links[to]);
        Assert.Equal(inbound.To, outbound.From);
        var turn = _turns.GetValueOrDefault((inbound.Id, outbound.Id));
        var passable = network.Nodes[network.IndexOfNode(inbound.To)].AllowsThroughTraffic;
        return passable && (turn is null || (!turn.IsBanned && Admits(turn.AllowedUses, trafficClass)))
            ? turn?.Penalty ?? 0
            : double.PositiveInfinity;
    }
}
