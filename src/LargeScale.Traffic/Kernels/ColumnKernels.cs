using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>
/// Products with a block of the detour matrix D, whose column c has the quads from starts[c] up to starts[c + 1]. Spans by
/// column cover the block; spans by row, the spare rows too.
/// </summary>
internal static class ColumnKernels
{
    /// <summary>byRow += D byColumn. Columns at zero cost nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(
        ReadOnlySpan<int> starts, ReadOnlySpan<ArcQuad> quads, ReadOnlySpan<double> byColumn, Span<double> byRow)
    {
        for (var column = 0; column < byColumn.Length; column++)
        {
            var value = byColumn[column];
            for (int at = starts.At(column), end = value == 0 ? at : starts.At(column + 1); at < end; at++)
            {
                ref var quad = ref quads.At(at);
                byRow.At(quad.Gain0) += value;
                byRow.At(quad.Gain1) += value;
                byRow.At(quad.Loss0) -= value;
                byRow.At(quad.Loss1) -= value;
            }
        }
    }

    /// <summary>byColumn = Dᵀ byRow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyTransposed(
        ReadOnlySpan<int> starts, ReadOnlySpan<ArcQuad> quads, ReadOnlySpan<double> byRow, Span<double> byColumn)
    {
        for (var column = 0; column < byColumn.Length; column++)
        {
            double gaining = 0, losing = 0;
            for (int at = starts.At(column), end = starts.At(column + 1); at < end; at++)
            {
                ref var quad = ref quads.At(at);
                gaining += byRow.At(quad.Gain0) + byRow.At(quad.Gain1);
                losing += byRow.At(quad.Loss0) + byRow.At(quad.Loss1);
            }

            byColumn[column] = gaining - losing;
        }
    }

    /// <summary>target += terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ReadOnlySpan<double> terms, Span<double> target)
    {
        var at = 0;
        terms = terms[..target.Length];
        for (; at <= target.Length - Vector<double>.Count; at += Vector<double>.Count)
        {
            ref var first = ref target.At(at, Vector<double>.Count);
            (Vector.LoadUnsafe(ref first) + Vector.LoadUnsafe(ref terms.At(at, Vector<double>.Count))).StoreUnsafe(ref first);
        }

        for (; at < target.Length; at++)
        {
            target[at] += terms[at];
        }
    }
}
