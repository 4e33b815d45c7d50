using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>One thread's means to find the arcs that tie with an origin's shortest paths, and to put them in order.</summary>
/// <param name="metric">The class's costs at equilibrium.</param>
/// <param name="zones">The class's zones.</param>
/// <param name="tie">The weight by which an arc may lengthen a shortest path.</param>
internal sealed class BushBuilder(Metric metric, Gates[] zones, long tie)
{
    private const int Unseen = 0, Placed = -1;

    private readonly RoadGraph _graph = metric.Graph;
    private readonly Bush _bush = new(metric.Graph);
    private readonly bool[] _isTied = new bool[metric.Graph.ArcCount];
    private readonly double[] _routeFlows = new double[metric.Graph.ArcCount];

    /// <summary>For each vertex that leads to a destination, one more than its tied arcs from tails not yet placed.</summary>
    private readonly int[] _waits = new int[metric.Graph.VertexCount];
    private readonly Stack<int> _ready = [];
    private readonly List<int> _waiting = [];
    private double[] _nodeFlows = [];

    public ShortestPaths Paths { get; } = new(metric);

    /// <summary>The bush lasts until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Bush Build(OriginRoutes origin, int lane)
    {
        Array.Clear(_routeFlows);
        origin.AddFlowsTo(_routeFlows, ref _nodeFlows);
        MarkTiedArcs(origin, lane);
        _bush.Clear(origin);
        _waiting.Clear();
        for (var vertex = zones[origin.Zone].Source; vertex >= 0; vertex = _ready.TryPop(out var next) ? next : BreakCycle(lane))
        {
            Place(vertex);
        }

        for (var pair = 0; pair < origin.Trips.Length; pair++)
        {
            if (!origin.RoutesOf(pair).IsEmpty)
            {
                _bush.Trips[_bush.PlaceOf(zones[origin.Destinations[pair]].Sink)] += origin.Trips[pair];
            }
        }

        return _bush;
    }

    /// <summary>Walks back from the destinations. An arc in use counts as tied, so that the bush can carry its flow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkTiedArcs(OriginRoutes origin, int lane)
    {
        Array.Clear(_waits);
        Array.Clear(_isTied);
        _waits[zones[origin.Zone].Source] = 1;
        for (var pair = 0; pair < origin.Trips.Length; pair++)
        {
            if (!origin.RoutesOf(pair).IsEmpty)
            {
                Reach(zones[origin.Destinations[pair]].Sink);
            }
        }

        var (tails, weights) = (_graph.Tails, metric.Weights);
        while (_ready.TryPop(out var head))
        {
            var most = Paths.Distance(lane, head) + tie;
            for (var arc = _graph.FirstInbound[head]; arc < _graph.FirstInbound[head + 1]; arc++)
            {
                if (Paths.Distance(lane, tails[arc]) <= most - weights[arc] || _routeFlows[arc] > 0)
                {
                    _isTied[arc] = true;
                    _waits[head]++;
                    Reach(tails[arc]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reach(int vertex)
    {
        if (_waits[vertex] == Unseen)
        {
            _waits[vertex] = 1;
            _ready.Push(vertex);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(int vertex)
    {
        _bush.AddVertex(vertex);
        for (var arc = _graph.FirstInbound[vertex]; arc < _graph.FirstInbound[vertex + 1]; arc++)
        {
            if (_isTied[arc] && _waits[_graph.Tails[arc]] == Placed)
            {
                _bush.AddArc(arc);
            }
        }

        _waits[vertex] = Placed;
        foreach (var arc in _graph.Outbound[vertex])
        {
            if (_isTied[arc] && _graph.Heads[arc] is var head && _waits[head] != Placed)
            {
                if (--_waits[head] == 1)
                {
                    _ready.Push(head);
                }
                else
                {
                    _waiting.Add(head);
                }
            }
        }
    }

    /// <summary>
    /// Arcs that cost nothing can tie in a cycle. A waiting vertex then goes without its missing arcs: the nearest, or else the
    /// one where the flow that it awaits has come in.
    /// </summary>
    /// <returns>That vertex, or -1 if none is waiting.</returns>
    private int BreakCycle(int lane)
    {
        _waiting.RemoveAll(vertex => _waits[vertex] == Placed);
        if (_waiting.Count == 0)
        {
            return -1;
        }

        var (nearest, trail) = (_waiting.MinBy(vertex => Paths.Distance(lane, vertex)), new List<int>());
        while (true)
        {
            var vertex = trail.Count == 0 ? nearest : _graph.Tails[trail[^1]];
            if (trail.FindIndex(arc => _graph.Heads[arc] == vertex) is >= 0 and var start)
            {
                Cancel(trail[start..]);
                trail.Clear();
            }
            else if (AwaitedArc(vertex) is >= 0 and var arc)
            {
                trail.Add(arc);
            }
            else if (_waiting.Contains(vertex))
            {
                return vertex;
            }
            else
            {
                // Flow from nowhere is the rounding of a cancelled cycle.
                Cancel(trail[^1..]);
                trail.Clear();
            }
        }
    }

    /// <summary>An arc with flow into a vertex from one that is not placed, or -1.</summary>
    private int AwaitedArc(int vertex)
    {
        for (var arc = _graph.FirstInbound[vertex]; arc < _graph.FirstInbound[vertex + 1]; arc++)
        {
            if (_routeFlows[arc] > 0 && _waits[_graph.Tails[arc]] != Placed)
            {
                return arc;
            }
        }

        return -1;
    }

    private void Cancel(List<int> arcs)
    {
        var least = arcs.Min(arc => _routeFlows[arc]);
        arcs.ForEach(arc => _routeFlows[arc] -= least);
    }
}
