using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace LargeScale.Kernels;

/// <summary>
/// Dense Cholesky on strips of four rows. A strip holds one vector for each column, and a tile is four of its columns. That is
/// the layout into which a matrix product would pack its operands, so nothing is ever packed.
/// </summary>
/// <remarks>
/// An indefinite matrix becomes LSLᵀ, where S is diagonal and holds the pivots' signs. The kernels take S as "flips": a sign bit
/// for each column, or an empty span for a plain Cholesky factor.
/// </remarks>
internal static class TileKernels
{
    /// <summary>Smaller entries are dropped: their squares would be subnormal, and many times slower.</summary>
    private const double Tiny = 1e-140;

    /// <summary>tile −= a·S·bᵀ over the columns of b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Subtract(ReadOnlySpan<Quad> a, ReadOnlySpan<Quad> b, ReadOnlySpan<double> flips, Span<Quad> tile)
    {
        (Quad c0, Quad c1, Quad c2, Quad c3) = (tile.At(0), tile.At(1), tile.At(2), tile.At(3));
        for (nint k = 0; k < b.Length; k++)
        {
            Quad column = Flip(a.At(k), flips, k);
            ref Quad factors = ref b.At(k);
            c0 = Less(c0, column, Lane(ref factors, 0));
            c1 = Less(c1, column, Lane(ref factors, 1));
            c2 = Less(c2, column, Lane(ref factors, 2));
            c3 = Less(c3, column, Lane(ref factors, 3));
        }

        (tile.At(0), tile.At(1), tile.At(2), tile.At(3)) = (c0, c1, c2, c3);
    }

    /// <summary>The same for three strips at once. Twelve sums in registers keep both multipliers busy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Subtract(in Triple a, ReadOnlySpan<Quad> b, ReadOnlySpan<double> flips, in Triple result, int column)
    {
        ReadOnlySpan<Quad> first = a.First, second = a.Second, third = a.Third;
        Quad p0 = default, p1 = default, p2 = default, p3 = default, q0 = default, q1 = default, q2 = default, q3 = default;
        Quad r0 = default, r1 = default, r2 = default, r3 = default;
        for (nint k = 0; k < b.Length; k++)
        {
            ref Quad factors = ref b.At(k);
            Quad p = first.At(k), q = second.At(k), r = third.At(k);
            if (!flips.IsEmpty)
            {
                Quad flip = Vector256.Create(flips.At(k));
                p ^= flip;
                q ^= flip;
                r ^= flip;
            }

            Quad factor = Lane(ref factors, 0);
            p0 = Less(p0, p, factor);
            q0 = Less(q0, q, factor);
            r0 = Less(r0, r, factor);
            factor = Lane(ref factors, 1);
            p1 = Less(p1, p, factor);
            q1 = Less(q1, q, factor);
            r1 = Less(r1, r, factor);
            factor = Lane(ref factors, 2);
            p2 = Less(p2, p, factor);
            q2 = Less(q2, q, factor);
            r2 = Less(r2, r, factor);
            factor = Lane(ref factors, 3);
            p3 = Less(p3, p, factor);
            q3 = Less(q3, q, factor);
            r3 = Less(r3, r, factor);
        }

        Add(result.First, column, p0, p1, p2, p3);
        Add(result.Second, column, q0, q1, q2, q3);
        Add(result.Third, column, r0, r1, r2, r3);
    }

    /// <summary>
    /// Factorises a tile on the diagonal, and leaves the reciprocal pivots there. A pivot that is not above its floor gets 0,
    /// which leaves its variable out of the system. If there are flips, they are written, and the pivots are taken by size.
    /// </summary>
    /// <returns>The least pivot as a multiple of its floor.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Factor(Span<Quad> tile, ReadOnlySpan<double> floors, Span<double> flips)
    {
        double least = double.PositiveInfinity;
        for (int j = 0; j < 4; j++)
        {
            double pivot = Entry(ref tile.At(j), j);
            if (!flips.IsEmpty)
            {
                (flips[j], pivot) = (Math.CopySign(0, pivot), Math.Abs(pivot));
            }

            double inverse = pivot > floors[j] ? 1 / Math.Sqrt(pivot) : 0;
            least = pivot / floors[j] < least ? pivot / floors[j] : least;
            Quad below = Vector256.GreaterThan(Quad.Indices, Vector256.Create((double)j));
            Quad column = (tile.At(j) & below) * inverse;
            tile.At(j) = Flip(column, flips, j);
            for (int later = j + 1; later < 4; later++)
            {
                tile.At(later) = Less(tile.At(later), column, Lane(ref tile.At(j), later));
            }

            Entry(ref tile.At(j), j) = inverse;
        }

        return least;
    }

    /// <summary>tile = tile·L⁻ᵀS, for a tile L that <see cref="Factor"/> made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Divide(Span<Quad> tile, ReadOnlySpan<Quad> factor, ReadOnlySpan<double> flips)
    {
        ref Quad l0 = ref factor.At(0), l1 = ref factor.At(1), l2 = ref factor.At(2);
        Quad x0 = tile.At(0) * Lane(ref l0, 0);
        Quad x1 = Less(tile.At(1), x0, Lane(ref l0, 1)) * Lane(ref l1, 1);
        Quad x2 = Less(Less(tile.At(2), x0, Lane(ref l0, 2)), x1, Lane(ref l1, 2)) * Lane(ref l2, 2);
        Quad x3 = Less(Less(Less(tile.At(3), x0, Lane(ref l0, 3)), x1, Lane(ref l1, 3)), x2, Lane(ref l2, 3));
        (tile.At(0), tile.At(1)) = (Flip(Flush(x0), flips, 0), Flip(Flush(x1), flips, 1));
        (tile.At(2), tile.At(3)) = (Flip(Flush(x2), flips, 2), Flip(Flush(x3 * Lane(ref factor.At(3), 3)), flips, 3));
    }

    /// <summary>−strip·x, over the columns that x has. Their number is a multiple of four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad NegatedProduct(ReadOnlySpan<Quad> strip, ReadOnlySpan<Quad> x)
    {
        Quad even = default, odd = default;
        for (nint k = 0; k < x.Length; k++)
        {
            ref Quad factors = ref x.At(k);
            even = Less(Less(even, strip.At(4 * k), Lane(ref factors, 0)), strip.At((4 * k) + 2), Lane(ref factors, 2));
            odd = Less(Less(odd, strip.At((4 * k) + 1), Lane(ref factors, 1)), strip.At((4 * k) + 3), Lane(ref factors, 3));
        }

        return even + odd;
    }

    /// <summary>Takes strip∘x from each column's four partial sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SubtractTransposed(ReadOnlySpan<Quad> strip, Quad x, Span<Quad> sums)
    {
        for (nint k = 0; k < sums.Length; k++)
        {
            sums.At(k) = Less(sums.At(k), strip.At(k), x);
        }
    }

    /// <summary>L⁻¹b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad Forward(ReadOnlySpan<Quad> factor, Quad b)
    {
        (Quad l0, Quad l1, Quad l2) = (factor.At(0), factor.At(1), factor.At(2));
        double x0 = b[0] * l0[0], x1 = (b[1] - (l0[1] * x0)) * l1[1], x2 = (b[2] - (l0[2] * x0) - (l1[2] * x1)) * l2[2];
        return Vector256.Create(x0, x1, x2, (b[3] - (l0[3] * x0) - (l1[3] * x1) - (l2[3] * x2)) * factor.At(3)[3]);
    }

    /// <summary>L⁻ᵀ(b + the totals of four columns' partial sums).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Quad Backward(ReadOnlySpan<Quad> factor, Quad b, ReadOnlySpan<Quad> sums)
    {
        (Quad l0, Quad l1, Quad l2) = (factor.At(0), factor.At(1), factor.At(2));
        double x3 = (b[3] + Vector256.Sum(sums.At(3))) * factor.At(3)[3];
        double x2 = (b[2] + Vector256.Sum(sums.At(2)) - (l2[3] * x3)) * l2[2];
        double x1 = (b[1] + Vector256.Sum(sums.At(1)) - (l1[3] * x3) - (l1[2] * x2)) * l1[1];
        double x0 = (b[0] + Vector256.Sum(sums.At(0)) - (l0[3] * x3) - (l0[2] * x2) - (l0[1] * x1)) * l0[0];
        return Vector256.Create(x0, x1, x2, x3);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Entry(ref Quad column, int row) => ref Unsafe.Add(ref Unsafe.As<Quad, double>(ref column), row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Lane(ref Quad column, int row) => Vector256.Create(Entry(ref column, row));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Flip(Quad x, ReadOnlySpan<double> flips, nint column) =>
        flips.IsEmpty ? x : x ^ Vector256.Create(flips.At(column));

    /// <summary>c − ab.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Less(Quad c, Quad a, Quad b) => Fma.IsSupported ? Fma.MultiplyAddNegated(a, b, c) : c - (a * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quad Flush(Quad x) => x & Vector256.GreaterThan(Vector256.Abs(x), Vector256.Create(Tiny));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Span<Quad> strip, nint column, Quad c0, Quad c1, Quad c2, Quad c3)
    {
        strip.At(column) += c0;
        strip.At(column + 1) += c1;
        strip.At(column + 2) += c2;
        strip.At(column + 3) += c3;
    }
}

/// <summary>Three strips.</summary>
internal readonly ref struct Triple(Span<Quad> first, Span<Quad> second, Span<Quad> third)
{
    public readonly Span<Quad> First = first, Second = second, Third = third;
}
