namespace LargeScale.Traffic;

/// <summary>The route flows of greatest entropy. How a trip reached a vertex has no bearing on how it goes on.</summary>
internal sealed class ProportionalRouteFlows(ClassBushes bushes, double[] multipliers) : IRouteFlows
{
    private readonly RoadGraph _graph = bushes.Graph;

    public double[] Select(bool[] selected, ZoneMatrix trips) => bushes.SumByArc((group, arcFlows) =>
    {
        var (passed, later) = (new double[_graph.VertexCount], new double[_graph.VertexCount]);
        foreach (var bush in Split(group))
        {
            FindPassedShares(bush, selected, passed);
            AddSelectedFlows(bush, selected, passed, later, arcFlows);
            foreach (var (destination, place, all) in PairsOf(bush))
            {
                trips.Add(bush.Origin.Zone, destination, all * passed[place]);
            }
        }
    });

    public IEnumerable<ArcRoute> Enumerate()
    {
        var (arcs, branches) = (new List<int>(), new Stack<(int Slot, int Depth, double Flow)>());
        foreach (var bush in Split(bushes.InOrder()))
        {
            foreach (var (destination, last, trips) in PairsOf(bush))
            {
                arcs.Clear();
                for (var (place, flow) = (last, trips); ;)
                {
                    if (place == 0)
                    {
                        yield return new ArcRoute(bush.Origin.Zone, destination, arcs, flow);
                    }

                    for (var (slot, end) = bush.SlotsInto(place); slot < end; slot++)
                    {
                        if (flow * bush.Shares[slot] is > 0 and var part)
                        {
                            branches.Push((slot, arcs.Count, part));
                        }
                    }

                    if (!branches.TryPop(out var branch))
                    {
                        break;
                    }

                    arcs.RemoveRange(branch.Depth, arcs.Count - branch.Depth);
                    arcs.Add(bush.Arcs[branch.Slot]);
                    (place, flow) = (bush.Tails[branch.Slot], branch.Flow);
                }
            }
        }
    }

    public void CountTurns(Action<int, int, double> add)
    {
        void CountInto(Bush bush, int place, int link, double flow)
        {
            for (var (slot, end) = bush.SlotsInto(place); slot < end; slot++)
            {
                if (_graph.ArcLinks[bush.Arcs[slot]] is [.., var before])
                {
                    add(before, link, flow * bush.Shares[slot]);
                }
                else
                {
                    CountInto(bush, bush.Tails[slot], link, flow * bush.Shares[slot]);
                }
            }
        }

        foreach (var bush in Split(bushes.InOrder()))
        {
            for (var place = 1; place < bush.Count; place++)
            {
                for (var (slot, end) = bush.SlotsInto(place); slot < end; slot++)
                {
                    if (_graph.ArcLinks[bush.Arcs[slot]] is [var link, ..])
                    {
                        CountInto(bush, bush.Tails[slot], link, bush.Flows[place] * bush.Shares[slot]);
                    }
                }
            }
        }
    }

    /// <summary>The share of the flow into each place that has used a selected arc.</summary>
    private static void FindPassedShares(Bush bush, bool[] selected, double[] passed)
    {
        for (var place = 1; place < bush.Count; place++)
        {
            passed[place] = 0;
            for (var (slot, end) = bush.SlotsInto(place); slot < end; slot++)
            {
                passed[place] += bush.Shares[slot] * (selected[bush.Arcs[slot]] ? 1 : passed[bush.Tails[slot]]);
            }
        }
    }

    /// <summary>An arc's selected flow uses a selected arc there or later, or else has passed one.</summary>
    private static void AddSelectedFlows(Bush bush, bool[] selected, double[] passed, double[] later, double[] arcFlows)
    {
        Array.Clear(later, 0, bush.Count);
        for (var place = bush.Count - 1; place > 0; place--)
        {
            for (var (slot, end) = bush.SlotsInto(place); slot < end; slot++)
            {
                var (arc, tail, flow) = (bush.Arcs[slot], bush.Tails[slot], bush.Flows[place] * bush.Shares[slot]);
                var fromHere = selected[arc] ? flow : later[place] * bush.Shares[slot];
                later[tail] += fromHere;
                arcFlows[arc] += fromHere + ((flow - fromHere) * passed[tail]);
            }
        }
    }

    private IEnumerable<Bush> Split(IEnumerable<Bush> group)
    {
        foreach (var bush in group)
        {
            bush.Split(multipliers);
            yield return bush;
        }
    }

    private IEnumerable<(int Destination, int Place, double Trips)> PairsOf(Bush bush) =>
        from pair in Enumerable.Range(0, bush.Origin.Trips.Length)
        where !bush.Origin.RoutesOf(pair).IsEmpty
        let destination = bush.Origin.Destinations[pair]
        select (destination, bush.PlaceOf(bushes.State.Zones[destination].Sink), bush.Origin.Trips[pair]);
}
