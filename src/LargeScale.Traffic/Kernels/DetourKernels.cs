using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>What a run of a bush's slots adds up to.</summary>
/// <param name="Key">The sum of its <see cref="ArcKeys"/>.</param>
/// <param name="Weight">Its weight in the metric.</param>
/// <param name="Flow">The least flow on it.</param>
/// <param name="TightLanes">One bit for each lane in which all of it lies on shortest paths.</param>
internal readonly record struct Stretch(ulong Key, long Weight, double Flow, int TightLanes);

/// <summary>Walks along a detour's two stretches: lists of slots, from where they meet back to where they part.</summary>
internal static class DetourKernels
{
    /// <summary>Follows the basic arcs back from two places until they meet, always from the later one.</summary>
    /// <returns>The lengths of the two stretches.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int First, int Second) Converge(
        ReadOnlySpan<int> tails, int first, int second, Span<int> firstSlots, Span<int> secondSlots)
    {
        var (firstCount, secondCount) = (0, 0);
        while (first != second)
        {
            for (; first > second; first = tails.At(first))
            {
                firstSlots.At(firstCount++) = first;
            }

            for (; second > first; second = tails.At(second))
            {
                secondSlots.At(secondCount++) = second;
            }
        }

        return (firstCount, secondCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Stretch Measure(
        ReadOnlySpan<int> slots,
        ReadOnlySpan<int> arcs,
        ReadOnlySpan<double> flows,
        ReadOnlySpan<long> weights,
        ReadOnlySpan<byte> tight)
    {
        var (key, weight, flow, lanes) = (0UL, 0L, double.MaxValue, -1);
        foreach (var slot in slots)
        {
            var arc = arcs.At(slot);
            key += ArcKeys.Of(arc);
            weight += weights.At(arc);
            flow = double.MinNative(flow, flows.At(slot));
            lanes &= tight.At(arc);
        }

        return new Stretch(key, weight, flow, lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Claim(ReadOnlySpan<int> slots, double claim, Span<double> claims)
    {
        foreach (var slot in slots)
        {
            claims.At(slot) += claim;
        }
    }

    /// <summary>The least that a claim gets on any slot, if each shares its flow out in proportion to the claims.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Grant(ReadOnlySpan<int> slots, double claim, ReadOnlySpan<double> claims, ReadOnlySpan<double> flows)
    {
        var room = double.MaxValue;
        foreach (var slot in slots)
        {
            room = double.MinNative(room, flows.At(slot) * (claim / claims.At(slot)));
        }

        return room;
    }
}
