using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>What may be the rounding of an exact zero.</summary>
/// <param name="Size">In a variable.</param>
/// <param name="Multiplier">In a multiplier.</param>
internal readonly record struct Slack(double Size, double Multiplier);

/// <summary>The passes that tell a minimiser from a saddle, a hidden error or a point on the way to infinity.</summary>
internal static class EndingKernels
{
    /// <summary>‖scales∘pg‖₂.</summary>
    public static double ScaledNorm(
        this Space space, in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> g, ReadOnlySpan<double> scales) =>
        Math.Sqrt(space.Reduce(new ScaledSquares { Box = box, X = x, G = g, Scales = scales }).A);

    /// <summary>
    /// The face of the variables that are zero, have had no slope at two points, or are held by a zero multiplier. Counts them.
    /// </summary>
    public static long SelectSuspects(
        this Space space,
        in Box box,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> g,
        ReadOnlySpan<double> oldG,
        ReadOnlySpan<double> scales,
        Slack slack,
        Span<double> weights) =>
        (long)space.Reduce(
            new Suspects { Box = box, X = x, G = g, OldG = oldG, Scales = scales, Slack = slack, Weights = weights }).A;

    /// <summary>Holds the free variables that a bound keeps from moving along d. Counts them.</summary>
    public static long HoldBlocked(
        this Space space, in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> d, Span<double> weights) =>
        (long)space.Reduce(new Blocked { Box = box, X = x, D = d, Weights = weights }).A;

    /// <summary>Counts the variables beyond a size that have a bound ahead of them, nearer than the horizon.</summary>
    public static long CountBoundsAhead(this Space space, in Box box, ReadOnlySpan<double> x, double size, double horizon) =>
        (long)space.Reduce(new BoundsAhead { Box = box, X = x, Size = size, Horizon = horizon }).A;

    /// <summary>For a quadratic with g = Qx + c: Σ Qᵢᵢxᵢ², −cᵀx and Σ|cᵢxᵢ|.</summary>
    public static (double Energy, double Fall, double Load) WeighRay(
        this Space space, ReadOnlySpan<double> x, ReadOnlySpan<double> g, ReadOnlySpan<double> qx, ReadOnlySpan<double> scales)
    {
        Totals totals = space.Reduce(new Ray { X = x, G = g, Qx = qx, Scales = scales });
        return (totals.A, -totals.B, totals.C);
    }

    private ref struct ScaledSquares : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> X, G, Scales;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> g = at[G], scaled = (at[Scales] * g).Unless(Box.Blocks(at, at[X], -g));
            sums.A += scaled * scaled;
        }
    }

    private ref struct Suspects : IVectorOperation
    {
        public Box Box;
        public Slack Slack;
        public ReadOnlySpan<double> X, G, OldG, Scales;
        public Span<double> Weights;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], g = at[G];
            Vector<long> ifFree = (g.IsZero() & at[OldG].IsZero()) | x.IsWithin(new(Slack.Size));
            Vector<long> isSuspect = Vector.LessThan(at[Box.Lower], at[Box.Upper])
                & Vector.ConditionalSelect(Box.Blocks(at, x, -g), g.IsWithin(new(Slack.Multiplier)), ifFree);
            at.Store(Weights, at[Scales].Where(isSuspect));
            sums.A += Vector<double>.One.Where(isSuspect);
        }
    }

    private ref struct Blocked : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> X, D;
        public Span<double> Weights;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> weights = at[Weights];
            Vector<long> isStopped = Vector.AndNot(Box.Blocks(at, at[X], at[D]), weights.IsZero());
            at.Store(Weights, weights.Unless(isStopped));
            sums.A += Vector<double>.One.Where(isStopped);
        }
    }

    private ref struct BoundsAhead : IVectorOperation
    {
        public Box Box;
        public double Size, Horizon;
        public ReadOnlySpan<double> X;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], bound = Vector.ConditionalSelect(Vector.LessThan(x, default), at[Box.Lower], at[Box.Upper]);
            sums.A += Vector<double>.One.Where(bound.IsWithin(new(Horizon))).Unless(x.IsWithin(new(Size)));
        }
    }

    private ref struct Ray : IVectorOperation
    {
        public ReadOnlySpan<double> X, G, Qx, Scales;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], work = (at[G] - at[Qx]) * x, scales = at[Scales];
            sums.A += (x / scales * x).OnFace(scales);
            sums.B += work;
            sums.C += Vector.Abs(work);
        }
    }
}
