using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>
/// Products with a block of the detour matrix D, whose column c has the quads from starts[c] up to starts[c + 1]. Spans by
/// column cover the block; spans by row, the spare rows too.
/// </summary>
internal static class ColumnKernels
{
    /// <summary>byRow = D byColumn. Columns at zero cost nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(
        ReadOnlySpan<int> starts, ReadOnlySpan<ArcQuad> quads, ReadOnlySpan<double> byColumn, Span<double> byRow)
    {
        byRow.Clear();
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

    /// <summary>byColumn = Dᵀ byRow, with each −1 of D replaced by the given sign, and zero in the columns not wanted.</summary>
    /// <remarks>If <paramref name="wanted"/> is empty, all are.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyTransposed(
        ReadOnlySpan<int> starts,
        ReadOnlySpan<ArcQuad> quads,
        ReadOnlySpan<double> byRow,
        double sign,
        ReadOnlySpan<bool> wanted,
        Span<double> byColumn)
    {
        for (var column = 0; column < byColumn.Length; column++)
        {
            double gaining = 0, losing = 0;
            for (int at = starts.At(column), end = wanted.IsEmpty || wanted[column] ? starts.At(column + 1) : at; at < end; at++)
            {
                ref var quad = ref quads.At(at);
                gaining += byRow.At(quad.Gain0) + byRow.At(quad.Gain1);
                losing += byRow.At(quad.Loss0) + byRow.At(quad.Loss1);
            }

            byColumn[column] = gaining + (sign * losing);
        }
    }

    /// <summary>target += terms.</summary>
    public static void Add(ReadOnlySpan<double> terms, Span<double> target) => Combine<Sum>(terms, target);

    /// <summary>target *= factors.</summary>
    public static void Scale(ReadOnlySpan<double> factors, Span<double> target) => Combine<Product>(factors, target);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine<TOperator>(ReadOnlySpan<double> other, Span<double> target)
        where TOperator : struct, IOperator
    {
        var at = 0;
        other = other[..target.Length];
        for (; at <= target.Length - Vector<double>.Count; at += Vector<double>.Count)
        {
            ref var first = ref target.At(at, Vector<double>.Count);
            var operand = Vector.LoadUnsafe(ref other.At(at, Vector<double>.Count));
            TOperator.Of(Vector.LoadUnsafe(ref first), operand).StoreUnsafe(ref first);
        }

        for (; at < target.Length; at++)
        {
            target[at] = TOperator.Of(new(target[at]), new(other[at]))[0];
        }
    }

    private interface IOperator
    {
        static abstract Vector<double> Of(Vector<double> left, Vector<double> right);
    }

    private readonly struct Sum : IOperator
    {
        public static Vector<double> Of(Vector<double> left, Vector<double> right) => left + right;
    }

    private readonly struct Product : IOperator
    {
        public static Vector<double> Of(Vector<double> left, Vector<double> right) => left * right;
    }
}
