using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LargeScale.Traffic;

/// <summary>
/// The vector loops of the shortest-path search. Where the hardware's vectors are narrower, the runtime splits each operation.
/// </summary>
internal static class HierarchyKernels
{
    /// <summary>Lowers each edge's two weights to the best way round through a lower vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Customise(
        Groups upper, Groups lowerEdges, ReadOnlySpan<int> owners, int firstCore, Span<long> edgeWeights, Span<long> scratch)
    {
        var weights = MemoryMarshal.Cast<long, Vector128<long>>(edgeWeights);
        var best = MemoryMarshal.Cast<long, Vector128<long>>(scratch);
        ReadOnlySpan<int> starts = upper.Starts, heads = upper.Items;
        for (var vertex = firstCore; vertex < best.Length; vertex++)
        {
            var lower = lowerEdges[vertex];
            if (lower.IsEmpty)
            {
                continue;
            }

            for (var edge = starts[vertex]; edge < starts[vertex + 1]; edge++)
            {
                best.At(heads.At(edge)) = weights.At(edge);
            }

            foreach (var below in lower)
            {
                var reversed = Vector128.Shuffle(weights.At(below), Vector128.Create(1L, 0L));
                for (int edge = below + 1, end = starts.At(owners.At(below) + 1); edge < end; edge++)
                {
                    ref var target = ref best.At(heads.At(edge));
                    target = Vector128.Min(target, reversed + weights.At(edge));
                }
            }

            for (var edge = starts[vertex]; edge < starts[vertex + 1]; edge++)
            {
                weights.At(edge) = best.At(heads.At(edge));
            }
        }
    }

    /// <summary>Passes the labels of the reached vertices up their edges, lowest vertex first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SweepUp(Groups upper, ReadOnlySpan<long> edgeWeights, ReadOnlySpan<bool> reached, Lanes lanes)
    {
        var labels = lanes.Vectors;
        ReadOnlySpan<int> starts = upper.Starts, heads = upper.Items;
        for (var vertex = 0; reached[vertex..].IndexOf(true) is >= 0 and var skipped; vertex++)
        {
            vertex += skipped;
            var label = labels[vertex];
            for (int edge = starts[vertex], end = starts[vertex + 1]; edge < end; edge++)
            {
                ref var target = ref labels.At(heads.At(edge));
                target = Vector512.Min(target, label + Vector512.Create(edgeWeights.At(2 * edge)));
            }
        }
    }

    /// <summary>Gives every vertex its final labels from its higher neighbours, highest vertex first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SweepDown(Groups upper, ReadOnlySpan<long> edgeWeights, ReadOnlySpan<bool> reached, Lanes lanes)
    {
        var labels = lanes.Vectors;
        ReadOnlySpan<int> starts = upper.Starts, heads = upper.Items;
        var infinite = Vector512.Create(Lanes.Infinite);
        for (int vertex = labels.Length - 1, edge = heads.Length - 1; vertex >= 0; vertex--)
        {
            var label = reached.At(vertex) ? labels.At(vertex) : infinite;
            for (var first = starts.At(vertex); edge >= first; edge--)
            {
                label = Vector512.Min(label, labels.At(heads.At(edge)) + Vector512.Create(edgeWeights.At((2 * edge) + 1)));
            }

            labels.At(vertex) = label;
        }
    }

    /// <summary>Sets, for each arc, one bit for each origin that has the arc on a shortest path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MarkTightArcs(
        ReadOnlySpan<int> tails, ReadOnlySpan<int> heads, ReadOnlySpan<long> weights, Lanes lanes, Span<byte> tight)
    {
        var labels = lanes.Vectors;
        for (var arc = 0; arc < weights.Length; arc++)
        {
            var through = labels.At(tails.At(arc)) + Vector512.Create(weights[arc]);
            tight.At(arc) = (byte)Vector512.Equals(through, labels.At(heads.At(arc))).ExtractMostSignificantBits();
        }
    }
}
