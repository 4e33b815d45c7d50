using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>One thread's means to find the part of an origin's trips that uses any of some arcs.</summary>
internal sealed class LinkSelector(Digraph graph, bool[] selected)
{
    private readonly Bush _bush = new(graph);

    // By place: the share of its flow that has used a selected arc, and the flow that will use one later.
    private readonly double[] _passed = new double[graph.ArcCount + 1], _later = new double[graph.ArcCount + 1];

    /// <summary>Puts those trips in a row of zeros, by destination.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void GetTrips(Origin origin, Span<double> trips)
    {
        FindPassedShares(origin);
        foreach (var pair in origin)
        {
            trips[pair.Destination] = pair.Trips * _passed[Math.Max(_bush.Places[pair.Sink], 0)];
        }
    }

    /// <summary>An arc's selected flow uses a selected arc there or later, or else has passed one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddFlows(Origin origin, Span<double> arcFlows)
    {
        FindPassedShares(origin);
        _bush.Load(origin);
        Array.Clear(_later, 0, _bush.Count);
        for (var slot = _bush.Count - 1; slot > 0; slot--)
        {
            var (arc, tail, flow) = (_bush.Arcs[slot], _bush.Tails[slot], _bush.Flows[slot]);
            var fromHere = selected[arc] ? flow : _later[_bush.HeadOf(slot)] * _bush.Shares[slot];
            _later[tail] += fromHere;
            arcFlows[arc] += fromHere + ((flow - fromHere) * _passed[tail]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindPassedShares(Origin origin)
    {
        _bush.Unpack(origin);
        Array.Clear(_passed, 0, _bush.Count);
        for (var slot = 1; slot < _bush.Count; slot++)
        {
            _passed[_bush.HeadOf(slot)] += _bush.Shares[slot] * (selected[_bush.Arcs[slot]] ? 1 : _passed[_bush.Tails[slot]]);
        }
    }
}
