using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>
/// One thread's shortest paths from up to eight origins. The hierarchy and Dijkstra's method give the same bits.
/// </summary>
internal sealed class ShortestPaths(Metric metric)
{
    private const ulong LowBitOfEachByte = 0x0101_0101_0101_0101;

    private readonly Lanes _labels = new(metric.Graph.VertexCount);
    private readonly bool[] _reached = new bool[metric.Graph.VertexCount];
    private readonly byte[] _tight = new byte[metric.Graph.ArcCount + sizeof(ulong)];
    private readonly int[] _firstInbound = metric.Graph.FirstInbound;
    private readonly int[] _slots = metric.Slots;
    private readonly PriorityQueue<int, long> _queue = new();

    /// <summary>The weights to search by. Any metric of the same graph and hierarchy will do.</summary>
    public Metric Metric { get; set; } = metric;

    /// <summary>For each arc, one bit for each lane whose origin has the arc on a shortest path.</summary>
    public ReadOnlySpan<byte> Tight => _tight;

    public void Search(ReadOnlySpan<int> sources)
    {
        if (Metric.Hierarchy is { } hierarchy)
        {
            Sweep(hierarchy, sources);
        }
        else
        {
            _labels.Scalars.Fill(Metric.Infinite);
            for (var lane = 0; lane < sources.Length; lane++)
            {
                Dijkstra(sources[lane], lane);
            }
        }

        HierarchyKernels.MarkTightArcs(Metric.TailSlots, Metric.HeadSlots, Metric.Weights, _labels, _tight);
    }

    /// <summary>The weight of a shortest path to a vertex, or <see cref="Metric.Infinite"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Distance(int lane, int vertex) => _labels[_slots[vertex], lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsTight(int lane, int arc) => ((_tight[arc] >> lane) & 1) != 0;

    /// <summary>The weight by which an arc from a vertex that is reached lengthens the shortest path to its head.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Slack(int lane, int arc) =>
        _labels[Metric.TailSlots[arc], lane] + Metric.Weights[arc] - _labels[Metric.HeadSlots[arc], lane];

    /// <summary>The last arc of a shortest path to a vertex that is reached and is not the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LastArc(int lane, int vertex)
    {
        // Looks at eight inbound arcs at once, which spares a branch that could not be predicted.
        for (var arc = _firstInbound[vertex]; ; arc += sizeof(ulong))
        {
            var bits = (BinaryPrimitives.ReadUInt64LittleEndian(_tight.AsSpan(arc)) >> lane) & LowBitOfEachByte;
            if (bits != 0)
            {
                return arc + (BitOperations.TrailingZeroCount(bits) >> 3);
            }
        }
    }

    private void Sweep(Hierarchy hierarchy, ReadOnlySpan<int> sources)
    {
        Array.Clear(_reached);
        for (var lane = 0; lane < sources.Length; lane++)
        {
            var source = _slots[sources[lane]];
            Reach(source);
            _labels[source, lane] = 0;
            foreach (var neighbour in hierarchy.Upper[source])
            {
                ReachAncestors(hierarchy, neighbour);
            }
        }

        HierarchyKernels.SweepUp(hierarchy.Upper, Metric.EdgeWeights, _reached, _labels);
        HierarchyKernels.SweepDown(hierarchy.Upper, Metric.EdgeWeights, _reached, _labels);
    }

    /// <summary>
    /// An upward search can reach only ancestors in the elimination tree, where a parent is the lowest neighbour.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReachAncestors(Hierarchy hierarchy, int vertex)
    {
        while (vertex >= hierarchy.FirstCore && Reach(vertex) && hierarchy.Upper[vertex] is [var parent, ..])
        {
            vertex = parent;
        }
    }

    private bool Reach(int slot)
    {
        if (_reached[slot])
        {
            return false;
        }

        _labels.Scalars.Slice(slot * Lanes.Count, Lanes.Count).Fill(Metric.Infinite);
        return _reached[slot] = true;
    }

    private void Dijkstra(int source, int lane)
    {
        var (outbound, heads, weights) = (Metric.Graph.Outbound, Metric.Graph.Heads, Metric.Weights);
        _labels[source, lane] = 0;
        _queue.Enqueue(source, 0);
        while (_queue.TryDequeue(out var vertex, out var distance))
        {
            foreach (var arc in distance == _labels[vertex, lane] ? outbound[vertex] : [])
            {
                ref var label = ref _labels[heads[arc], lane];
                if (distance + weights[arc] < label)
                {
                    label = distance + weights[arc];
                    _queue.Enqueue(heads[arc], label);
                }
            }
        }
    }
}
