using LargeScale.Benchmarks.Harness;
using LargeScale.Traffic;

namespace LargeScale.Benchmarks.Traffic;

/// <summary>What checked link flows amount to.</summary>
/// <param name="Objective">Beckmann's function.</param>
/// <param name="ShortestCost">The cost of all trips on shortest paths.</param>
internal sealed record CheckedFlows(double Objective, double ShortestCost);

/// <summary>Judges link flows on a TNTP network by a plain Dijkstra search. It shares only the input with the solver.</summary>
internal sealed class FlowCheck
{
    /// <summary>The relative error of the plain sums here.</summary>
    private const double SumError = 1e-12;

    private readonly TrafficProblem _problem;
    private readonly int[] _tails, _heads, _zoneNodes;
    private readonly int[][] _linksFrom;
    private readonly bool[] _allowsThrough;

    public FlowCheck(TrafficProblem problem)
    {
        Network network = (_problem = problem).Network;
        _tails = [.. network.Links.Select(link => network.IndexOfNode(link.From))];
        _heads = [.. network.Links.Select(link => network.IndexOfNode(link.To))];
        _zoneNodes = [.. problem.Cars.Demand.Zones.Select(network.IndexOfNode)];
        _allowsThrough = [.. network.Nodes.Select(node => node.AllowsThroughTraffic)];
        ILookup<int, int> open = Enumerable.Range(0, Links.Count).Where(i => !Links[i].IsClosed).ToLookup(i => _tails[i]);
        _linksFrom = [.. network.Nodes.Select((_, node) => open[node].ToArray())];
    }

    private IReadOnlyList<Link> Links => _problem.Network.Links;

    /// <param name="flows">The flow on each link.</param>
    /// <param name="gap">The relative gap that they must have reached.</param>
    /// <param name="rounding">By how much each flow may have been rounded when it was written.</param>
    /// <exception cref="WrongAnswerException">The flows do not carry the demand, or their gap is larger.</exception>
    public CheckedFlows Require(IReadOnlyList<double> flows, double gap, double rounding = 0)
    {
        WrongAnswerException.ThrowUnless(flows.Count == Links.Count, $"there are {flows.Count} flows for {Links.Count} links");
        WrongAnswerException.ThrowUnless(
            Links.Zip(flows).All(pair => pair.Second >= 0 && (pair.Second == 0 || !pair.First.IsClosed)),
            "a flow is negative or on a closed link");
        RequireConservation(flows, rounding);

        double[] costs = [.. Links.Zip(flows, Cost)];
        double total = costs.Zip(flows, (cost, flow) => cost * flow).Sum();
        double shortest = ParallelEnumerable.Range(0, _zoneNodes.Length).Sum(origin => ShortestCost(origin, costs));

        // Rounding a flow moves the total cost through the flow and its link's cost, and the shortest cost through the latter.
        double blur = Links.Zip(flows, costs)
            .Sum(link => (rounding * link.Third) + (2 * link.Second * (Cost(link.First, link.Second + rounding) - link.Third)));
        double found = (total / shortest) - 1, slack = SumError + (blur / shortest);
        WrongAnswerException.ThrowUnless(-slack <= found && found <= gap + slack, $"the gap is {Show.Error(found)}");
        return new CheckedFlows(Links.Zip(flows, CostIntegral).Sum(), shortest);
    }

    private static double Congestion(Link link, double flow) => link.Delay is BprDelay { Alpha: > 0 } bpr && link.FreeFlowTime > 0
        ? link.FreeFlowTime * bpr.Alpha * Math.Pow(flow / link.Capacity, bpr.Beta)
        : 0;

    private double FixedCost(Link link) =>
        link.FreeFlowTime + (_problem.Cars.TollFactor * link.Toll) + (_problem.Cars.DistanceFactor * link.Length);

    private double Cost(Link link, double flow) => FixedCost(link) + Congestion(link, flow);

    private double CostIntegral(Link link, double flow) =>
        flow * (FixedCost(link) + (Congestion(link, flow) / (((BprDelay)link.Delay).Beta + 1)));

    /// <summary>What enters a node and does not end there must leave it, and must be nothing at a centroid.</summary>
    private void RequireConservation(IReadOnlyList<double> flows, double rounding)
    {
        int nodes = _linksFrom.Length;
        var (passingIn, passingOut, slack) = (new double[nodes], new double[nodes], new double[nodes]);
        for (int link = 0; link < flows.Count; link++)
        {
            passingOut[_tails[link]] += flows[link];
            passingIn[_heads[link]] += flows[link];
            slack[_tails[link]] += rounding + (1e-9 * (1 + flows[link]));
            slack[_heads[link]] += rounding + (1e-9 * (1 + flows[link]));
        }

        for (int origin = 0; origin < _zoneNodes.Length; origin++)
        {
            foreach ((int node, double trips) in TripsFrom(origin))
            {
                passingOut[_zoneNodes[origin]] -= trips;
                passingIn[node] -= trips;
            }
        }

        for (int node = 0; node < nodes; node++)
        {
            double error = Math.Abs(passingIn[node] - passingOut[node]) + (_allowsThrough[node] ? 0 : Math.Abs(passingIn[node]));
            if (!(error <= 2 * slack[node]))
            {
                throw new WrongAnswerException($"flow at node {_problem.Network.Nodes[node].Id} is off by {Show.Error(error)}");
            }
        }
    }

    private IEnumerable<(int Node, double Trips)> TripsFrom(int origin)
    {
        var row = new double[_zoneNodes.Length];
        _problem.Cars.Demand.GetRow(origin, row);
        row[origin] = 0;
        return _zoneNodes.Zip(row).Where(pair => pair.Second > 0);
    }

    private double ShortestCost(int origin, double[] costs)
    {
        double[]? distances = null;
        return TripsFrom(origin).Sum(pair => pair.Trips * (distances ??= Dijkstra(_zoneNodes[origin], costs))[pair.Node]);
    }

    private double[] Dijkstra(int source, double[] costs)
    {
        var distances = new double[_linksFrom.Length];
        Array.Fill(distances, double.PositiveInfinity);
        var queue = new PriorityQueue<int, double>();
        queue.Enqueue(source, distances[source] = 0);
        while (queue.TryDequeue(out int node, out double distance))
        {
            bool goesOn = distance == distances[node] && (node == source || _allowsThrough[node]);
            foreach (int link in goesOn ? _linksFrom[node] : [])
            {
                if (distance + costs[link] < distances[_heads[link]])
                {
                    queue.Enqueue(_heads[link], distances[_heads[link]] = distance + costs[link]);
                }
            }
        }

        return distances;
    }
}
