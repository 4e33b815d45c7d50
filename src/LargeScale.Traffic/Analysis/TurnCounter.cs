using System.Runtime.InteropServices;

namespace LargeScale.Traffic;

/// <summary>Adds up the flow from each link to the next, at every node, whether or not it has listed turns.</summary>
internal sealed class TurnCounter(TrafficState traffic)
{
    // The turns out of each link. There are few, so a list is the fastest table.
    private readonly List<(int ToLink, double[] Flows)>?[] _turns = new List<(int, double[])>?[traffic.Graph.Links.Length];

    public static List<TurnFlow> Count(TrafficState traffic, IRouteFlows[] routes)
    {
        var counter = new TurnCounter(traffic);
        for (var position = 0; position < traffic.Classes.Length; position++)
        {
            counter.CountWithinArcs(position);
            routes[position].CountTurns((from, to, flow) => counter.Add(from, to, position, flow));
        }

        return counter.ToList();
    }

    private void CountWithinArcs(int trafficClass)
    {
        for (var arc = 0; arc < traffic.Graph.ArcCount; arc++)
        {
            var links = traffic.Graph.ArcLinks[arc];
            for (var at = 1; at < links.Length; at++)
            {
                Add(links[at - 1], links[at], trafficClass, traffic.Classes[trafficClass].Flows[arc]);
            }
        }
    }

    private void Add(int from, int to, int trafficClass, double flow)
    {
        if (flow == 0)
        {
            return;
        }

        var turns = _turns[from] ??= [];
        foreach (var turn in CollectionsMarshal.AsSpan(turns))
        {
            if (turn.ToLink == to)
            {
                turn.Flows[trafficClass] += flow;
                return;
            }
        }

        turns.Add((to, new double[traffic.Classes.Length]));
        turns[^1].Flows[trafficClass] = flow;
    }

    private List<TurnFlow> ToList()
    {
        var list = new List<TurnFlow>();
        for (var from = 0; from < _turns.Length; from++)
        {
            foreach (var (to, flows) in (_turns[from] ?? []).OrderBy(turn => turn.ToLink))
            {
                list.Add(new TurnFlow(from, to, flows.Zip(traffic.Classes, (flow, state) => flow * state.Pce).Sum(), flows));
            }
        }

        return list;
    }
}
