using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Products with a block of the detour matrix D. Spans by column start at the block's first column.</summary>
internal static class ColumnKernels
{
    /// <summary>byArc = D byColumn. Columns at zero cost nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ColumnBlock block, ReadOnlySpan<double> byColumn, Span<double> byArc)
    {
        ReadOnlySpan<int> starts = block.Starts, arcs = block.Arcs;
        byArc.Clear();
        for (var column = 0; column < byColumn.Length; column++)
        {
            var value = byColumn[column];
            if (value == 0)
            {
                continue;
            }

            int at = starts[2 * column], middle = starts.At((2 * column) + 1), end = starts.At((2 * column) + 2);
            for (; at < middle; at++)
            {
                byArc.At(arcs.At(at)) += value;
            }

            for (; at < end; at++)
            {
                byArc.At(arcs.At(at)) -= value;
            }
        }
    }

    /// <summary>The sums of a value over a column's gaining arcs and over its losing arcs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Gaining, double Losing) Sums(ReadOnlySpan<int> starts, ReadOnlySpan<int> arcs, int column, ReadOnlySpan<double> byArc)
    {
        int at = starts.At(2 * column), middle = starts.At((2 * column) + 1), end = starts.At((2 * column) + 2);
        double gaining = 0, losing = 0;
        for (; at < middle; at++)
        {
            gaining += byArc.At(arcs.At(at));
        }

        for (; at < end; at++)
        {
            losing += byArc.At(arcs.At(at));
        }

        return (gaining, losing);
    }

    /// <summary>byColumn = Dᵀ byArc + factor × addend, with each −1 of D replaced by the given sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyTransposed(ColumnBlock block, ReadOnlySpan<double> byArc, double sign, ReadOnlySpan<bool> wanted, Span<double> byColumn)
    {
        ReadOnlySpan<int> starts = block.Starts, arcs = block.Arcs;
        for (var column = 0; column < byColumn.Length; column++)
        {
            var (gaining, losing) = wanted.IsEmpty || wanted[column] ? Sums(starts, arcs, column, byArc) : (0, 0);
            byColumn[column] = gaining + (sign * losing);
        }
    }

    /// <summary>sums += terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ReadOnlySpan<double> terms, Span<double> sums)
    {
        var at = 0;
        for (; at <= sums.Length - Vector<double>.Count; at += Vector<double>.Count)
        {
            (new Vector<double>(sums[at..]) + new Vector<double>(terms[at..])).CopyTo(sums[at..]);
        }

        for (; at < sums.Length; at++)
        {
            sums[at] += terms[at];
        }
    }
}
