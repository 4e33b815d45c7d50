using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Passes over one origin's bush. Spans by slot are as long as the bush, and slot 0 is the origin.</summary>
internal static class BushKernels
{
    /// <summary>Packed arcs are read and written eight bytes at a time, so this many must follow them.</summary>
    public const int Padding = sizeof(ulong);

    /// <summary>Writes the arcs of the slots that carry flow, in so many bits each.</summary>
    /// <returns>The number written.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Pack(ReadOnlySpan<int> arcs, ReadOnlySpan<double> flows, int bits, Span<byte> packed)
    {
        var (count, at, filled, pending) = (0, 0, 0, 0UL);
        for (var slot = 1; slot < arcs.Length; slot++)
        {
            if (flows.At(slot) > 0)
            {
                pending |= (ulong)(uint)arcs[slot] << filled;
                Unsafe.WriteUnaligned(ref packed.At(at, Padding), pending);
                filled += bits;
                (count, at, pending, filled) = (count + 1, at + (filled >> 3), pending >> (filled & ~7), filled & 7);
            }
        }

        return count;
    }

    /// <summary>The packed arc that starts at this bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ArcAt(ReadOnlySpan<byte> packed, long at, int bits) =>
        (int)((Unsafe.ReadUnaligned<ulong>(ref packed.At((int)(at >> 3), Padding)) >> (int)(at & 7)) & ((1UL << bits) - 1));

    /// <summary>Reads the arcs, gives their heads places, and lists the slots that the next one shares its head with.</summary>
    /// <returns>The number listed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Unpack(
        ReadOnlySpan<byte> packed, Digraph graph, Span<int> arcs, Span<int> tails, Span<int> places, Span<int> sides)
    {
        ReadOnlySpan<int> arcTails = graph.Tails, arcHeads = graph.Heads;
        var (bits, at, sideCount, lastHead) = (graph.ArcBits, 0L, 0, -1);
        for (var slot = 1; slot < arcs.Length; slot++, at += bits)
        {
            var arc = ArcAt(packed, at, bits);
            var head = arcHeads.At(arc);
            arcs[slot] = arc;
            tails.At(slot) = places.At(arcTails.At(arc));
            places.At(head) = slot;
            sides.At(sideCount) = slot - 1;
            sideCount += head == lastHead ? 1 : 0;
            lastHead = head;
        }

        return sideCount;
    }

    /// <summary>Turns the trips that end at each place into the flow of each slot, and adds that to its arc's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Load(
        ReadOnlySpan<int> arcs,
        ReadOnlySpan<int> tails,
        ReadOnlySpan<int> sides,
        ReadOnlySpan<double> shares,
        Span<double> flows,
        Span<double> arcFlows)
    {
        for (int slot = arcs.Length - 1, side = sides.Length - 1; slot > 0;)
        {
            for (var merge = side < 0 ? 0 : sides[side] + 1; slot > merge; slot--)
            {
                var flow = flows.At(slot);
                flows.At(tails.At(slot)) += flow;
                if (!arcFlows.IsEmpty)
                {
                    arcFlows.At(arcs.At(slot)) += flow;
                }
            }

            // However little arrives, some of it does so on the basic arc.
            var arriving = flows[slot];
            flows[slot] = double.MaxNative(arriving * shares[slot], double.MinNative(arriving, double.Epsilon));
            for (var beside = slot - 1; side >= 0 && sides[side] == beside; side--, beside--)
            {
                flows[beside] = arriving * shares[beside];
            }
        }
    }

    /// <summary>The number of routes to each place, or <see cref="int.MaxValue"/> if there are more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CountRoutes(ReadOnlySpan<int> tails, ReadOnlySpan<int> sides, Span<int> counts)
    {
        counts[0] = 1;
        for (int slot = 1, side = 0, before = 0; slot < tails.Length; side++)
        {
            var end = side < sides.Length ? sides[side] + 1 : tails.Length;
            counts[slot] = (int)Math.Min((long)before + counts[tails[slot]], int.MaxValue);
            for (slot++; slot < end; slot++)
            {
                counts.At(slot) = counts.At(tails.At(slot));
            }

            before = counts[slot - 1];
        }
    }

    /// <summary>Lists the slots whose arcs lie on no shortest path from this lane's origin.</summary>
    /// <returns>The number listed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ListSlack(ReadOnlySpan<int> arcs, ReadOnlySpan<byte> tight, int lane, Span<int> list)
    {
        var count = 0;
        for (var slot = 1; slot < arcs.Length; slot++)
        {
            list.At(count) = slot;
            count += ~(tight.At(arcs[slot]) >> lane) & 1;
        }

        return count;
    }
}
