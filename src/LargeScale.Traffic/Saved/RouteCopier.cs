using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>One thread's means to send an origin's present trips along such saved routes as are still allowed.</summary>
internal sealed class RouteCopier(RoadGraph graph, Digraph savedGraph, ArcMap map)
{
    // The share of the flow that a bridge is offered. It counts only where no saved arc brings any.
    private const double BridgeShare = 1e-20;

    private readonly Bush _saved = new(savedGraph);
    private readonly BushBuilder _builder = new(graph.Shape);

    /// <param name="routes">The saved routes.</param>
    /// <param name="savedZones">The saved gates of each of the class's zones.</param>
    /// <param name="origin">The trips.</param>
    /// <param name="costs">By arc. An infinite one bars it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Bush Copy(PackedBush routes, Gates?[] savedZones, Origin origin, double[] costs)
    {
        _saved.Unpack(routes, savedZones[origin.Zone]!.Value.Source);
        Array.Clear(_saved.Flows, 0, _saved.Count);
        foreach (var pair in origin)
        {
            _saved.Flows[savedZones[pair.Destination] is { } gates ? Math.Max(_saved.Places[gates.Sink], 0) : 0] += pair.Trips;
        }

        _saved.Spread();
        _builder.Begin(origin.Source);
        Offer(map.Bridges[origin.Source], BridgeShare * _saved.Flows[0], costs);
        for (var slot = 1; slot < _saved.Count; slot++)
        {
            var heirs = map.Heirs[_saved.Arcs[slot]];
            Offer(heirs, _saved.Flows[slot], costs);
            foreach (var arc in heirs)
            {
                Offer(map.Bridges[graph.Heads[arc]], BridgeShare * _saved.Flows[slot], costs);
            }
        }

        return _builder.BuildFor(origin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(ReadOnlySpan<int> arcs, double flow, double[] costs)
    {
        foreach (var arc in arcs)
        {
            if (flow > 0 && double.IsFinite(flow + costs[arc]))
            {
                _builder.Add(arc, flow);
            }
        }
    }
}
