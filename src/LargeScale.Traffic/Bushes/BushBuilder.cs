using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>One thread's means to turn an origin's flows by arc into a bush.</summary>
/// <remarks>
/// The flows only set the shares at each vertex, so a bush carries its trips exactly even if they do not balance. Flow round a
/// cycle is cancelled, and flow that comes from nowhere is dropped.
/// </remarks>
internal sealed class BushBuilder(Digraph graph)
{
    // A smaller share is what rounding leaves of an arc that was emptied.
    private const double LeastShare = 1e-14;

    private readonly Bush _old = new(graph), _new = new(graph);
    private readonly double[] _flows = new double[graph.ArcCount];
    private readonly List<int> _addedArcs = [];

    /// <summary>By vertex: whether flow may arrive on another arc than the old bush's basic one.</summary>
    private readonly bool[] _mayMerge = new bool[graph.VertexCount];

    // The search goes back from vertex to vertex. Each waits at some depth for the tail of one arc.
    private readonly int[] _waiting = new int[graph.VertexCount], _awaited = new int[graph.VertexCount];
    private readonly int[] _depths = new int[graph.VertexCount];
    private int _source;

    /// <summary>Starts from no flows.</summary>
    public void Begin(int source) => _old.Clear(_source = source);

    /// <summary>Starts from no flows, but the new bush will reach all that the origin's does.</summary>
    /// <returns>The origin's bush.</returns>
    public Bush BeginBeside(Origin origin)
    {
        _old.Unpack(origin.Routes, _source = origin.Source);
        return _old;
    }

    /// <summary>Starts from an origin's present flows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(Origin origin)
    {
        BeginBeside(origin).Load(origin, _flows);
        foreach (var slot in _old.Sides)
        {
            _mayMerge[graph.Heads[_old.Arcs[slot]]] = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int arc, double flow)
    {
        if (_flows[arc] == 0)
        {
            _addedArcs.Add(arc);
            _mayMerge[graph.Heads[arc]] = true;
        }

        _flows[arc] += flow;
    }

    /// <summary>Moves flow from one stretch to another, or back if it is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shift(ReadOnlySpan<int> gaining, ReadOnlySpan<int> losing, double flow)
    {
        foreach (var arc in gaining)
        {
            Add(arc, flow);
        }

        foreach (var arc in losing)
        {
            Add(arc, -flow);
        }
    }

    /// <summary>The bush to those of an origin's destinations that the flows reach.</summary>
    /// <inheritdoc cref="Rebuild"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Bush BuildFor(Origin origin)
    {
        _new.Clear(_source);
        foreach (var pair in origin)
        {
            if (_new.Places[pair.Sink] == Bush.Unplaced)
            {
                Place(pair.Sink);
            }
        }

        return End();
    }

    /// <summary>The bush to all that the old one reached, in much the same order.</summary>
    /// <returns>A bush that lasts until the next is built. Some of its arcs may lead to no destination.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Bush Rebuild()
    {
        var (bush, heads, places, mayMerge, flows) = (_new, graph.Heads, _new.Places, _mayMerge, _flows);
        bush.Clear(_source);
        foreach (var arc in _old.Arcs.AsSpan(1.._old.Count))
        {
            if (heads[arc] is var head && places[head] != Bush.Unplaced)
            {
                continue;
            }

            if (mayMerge[head])
            {
                Place(head);
            }
            else
            {
                bush.Append(arc);
                flows[arc] = 0;
            }
        }

        return End();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Bush End()
    {
        foreach (var arc in _addedArcs)
        {
            (_flows[arc], _mayMerge[graph.Heads[arc]]) = (0, false);
        }

        _addedArcs.Clear();
        return _new;
    }

    /// <summary>Places a vertex after all those that it has flow from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(int vertex)
    {
        for (var depth = 0; ;)
        {
            if (AwaitedArc(vertex) is >= 0 and var arc)
            {
                (_waiting[depth], _awaited[depth], _depths[vertex]) = (vertex, arc, depth);
                vertex = graph.Tails[arc];
                depth++;
                if (_depths[vertex] is var earlier && earlier < depth && _waiting[earlier] == vertex)
                {
                    CancelCycle(_awaited.AsSpan(earlier..depth));
                    depth = earlier;
                }

                continue;
            }

            var isReached = TryAppend(vertex);
            if (depth-- == 0)
            {
                return;
            }

            vertex = _waiting[depth];
            if (!isReached)
            {
                _flows[_awaited[depth]] = 0;
            }
        }
    }

    /// <summary>An arc that brings flow from a vertex with no place yet, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AwaitedArc(int vertex)
    {
        var (tails, places, hasFlow) = (graph.Tails, _new.Places, false);
        if (_mayMerge[vertex])
        {
            for (int arc = graph.FirstInbound[vertex], end = graph.FirstInbound[vertex + 1]; arc < end; arc++)
            {
                hasFlow |= _flows[arc] > 0;
                if ((_flows[arc] > 0) & (places[tails[arc]] == Bush.Unplaced))
                {
                    return arc;
                }
            }
        }

        return !hasFlow && OldArc(vertex) is >= 0 and var old && places[tails[old]] == Bush.Unplaced ? old : -1;
    }

    /// <summary>A vertex that has lost its flow keeps its arc, since what rounding has hidden may still need it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int OldArc(int vertex) => _old.Places[vertex] is > 0 and var place ? _old.Arcs[place] : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryAppend(int vertex)
    {
        if (_mayMerge[vertex] && TryAppendFlows(vertex))
        {
            return true;
        }

        if (OldArc(vertex) is >= 0 and var arc)
        {
            _new.Append(arc);
            _flows[arc] = 0;
            return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAppendFlows(int vertex)
    {
        var (firstArc, firstSlot, total) = (graph.FirstInbound[vertex], _new.Count, 0.0);
        var flows = _flows.AsSpan(firstArc..graph.FirstInbound[vertex + 1]);
        foreach (var flow in flows)
        {
            total += double.MaxNative(flow, 0);
        }

        for (var inbound = 0; inbound < flows.Length; inbound++)
        {
            if (flows[inbound] > LeastShare * total)
            {
                _new.Append(firstArc + inbound, flows[inbound] / total);
            }

            flows[inbound] = 0;
        }

        _mayMerge[vertex] = false;
        if (total > 0)
        {
            _new.Merge(firstSlot);
        }

        return total > 0;
    }

    /// <summary>The old arcs form no cycle, so some arc of each has flow.</summary>
    private void CancelCycle(ReadOnlySpan<int> arcs)
    {
        var least = double.PositiveInfinity;
        foreach (var arc in arcs)
        {
            least = _flows[arc] > 0 ? Math.Min(least, _flows[arc]) : least;
        }

        foreach (var arc in arcs)
        {
            _flows[arc] = Math.Max(_flows[arc] - least, 0);
        }
    }
}
