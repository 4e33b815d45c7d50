using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>The bounds l ≤ x ≤ u, with the lane-wise tests that the kernels share.</summary>
internal readonly ref struct Box(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
{
    public readonly ReadOnlySpan<double> Lower = lower;
    public readonly ReadOnlySpan<double> Upper = upper;

    /// <summary>Whether a finite number lies between two bounds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Encloses(double lower, double upper) =>
        lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity;

    /// <summary>Whether the gradient presses variable i against a bound that it touches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Binds(int i, double x, double gradient) => (x <= Lower[i] && gradient >= 0) || (x >= Upper[i] && gradient <= 0);

    /// <summary>The index of an infinite bound, or −1.</summary>
    public int FirstInfinite() => Math.Max(Lower.IndexOf(double.NegativeInfinity), Upper.IndexOf(double.PositiveInfinity));

    /// <summary>P(x). A NaN lands on the lower bound, so that nothing can carry a point outside.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Project<TLanes>(TLanes at, Vector<double> x)
        where TLanes : struct, ILanes
    {
        Vector<double> lower = at[Lower];
        return Vector.MinNative(Vector.ConditionalSelect(Vector.GreaterThan(x, lower), x, lower), at[Upper]);
    }

    /// <summary>The lanes in which x touches neither bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<long> IsInterior<TLanes>(TLanes at, Vector<double> x)
        where TLanes : struct, ILanes => Vector.GreaterThan(x, at[Lower]) & Vector.LessThan(x, at[Upper]);

    /// <summary>The lanes in which a move along d, however short, would leave the box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<long> Blocks<TLanes>(TLanes at, Vector<double> x, Vector<double> d)
        where TLanes : struct, ILanes =>
        (Vector.LessThanOrEqual(x, at[Lower]) & Vector.LessThanOrEqual(d, Vector<double>.Zero))
        | (Vector.GreaterThanOrEqual(x, at[Upper]) & Vector.GreaterThanOrEqual(d, Vector<double>.Zero));
}

/// <summary>Lane selection by name.</summary>
internal static class Masks
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Where(this Vector<double> values, Vector<long> mask) => values & Vector.AsVectorDouble(mask);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Unless(this Vector<double> values, Vector<long> mask) =>
        Vector.AndNot(values, Vector.AsVectorDouble(mask));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<long> IsZero(this Vector<double> values) => Vector.Equals(values, Vector<double>.Zero);

    /// <summary>The lanes whose size is at most the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<long> IsWithin(this Vector<double> values, Vector<double> limit) =>
        Vector.LessThanOrEqual(Vector.Abs(values), limit);

    /// <summary>The values of the free variables, which are those with a positive weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> OnFace(this Vector<double> values, Vector<double> weights) =>
        values.Where(Vector.GreaterThan(weights, Vector<double>.Zero));
}
