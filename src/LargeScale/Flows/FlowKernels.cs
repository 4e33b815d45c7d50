using System.Numerics;
using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Flows;

/// <summary>The passes over arcs whose costs are cx + qx²/2.</summary>
internal static class FlowKernels
{
    /// <summary>slopes = c + qx. Returns the cost.</summary>
    public static double Costs(
        this Space space, ReadOnlySpan<double> c, ReadOnlySpan<double> q, ReadOnlySpan<double> x, Span<double> slopes) =>
        space.Reduce(new Cost { C = c, Q = q, X = x, Slopes = slopes }).A;

    /// <summary>
    /// An arc is the stiffer the less room it has. The roomiest has 1, and more room than the flow counts for nothing.
    /// </summary>
    public static void FillMetric(this Space space, in Box box, double flow, Span<double> metric)
    {
        double widest = space.Reduce(new Narrowness { Box = box, Widest = flow, Metric = metric }).Largest;
        space.Reduce(new Narrowness { Box = box, Widest = widest > 0 ? widest : 1, Metric = metric });
    }

    /// <summary>weights = 1 / (barrier + q + least).</summary>
    public static void Conductances(ReadOnlySpan<double> barrier, ReadOnlySpan<double> q, double least, Span<double> weights) =>
        VectorSweep.Run(q.Length, new Conductance { Barrier = barrier, Q = q, Least = least, Weights = weights });

    /// <summary>
    /// What the arcs would save if each moved by itself, at its reduced cost. Arcs that nothing stops are counted apart, by the
    /// sum of their reduced costs' sizes.
    /// </summary>
    public static (double Saving, double Unstopped, double LargestFlow) Savings(
        this Space space, in Box box, ReadOnlySpan<double> q, ReadOnlySpan<double> x, ReadOnlySpan<double> reduced)
    {
        Totals totals = space.Reduce(new Saving { Box = box, Q = q, X = x, Reduced = reduced });
        return (totals.A, totals.B, totals.Largest);
    }

    private ref struct Cost : IVectorOperation
    {
        public ReadOnlySpan<double> C, Q, X;
        public Span<double> Slopes;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], c = at[C], slope = c + (at[Q] * x);
            at.Store(Slopes, slope);
            sums.A += 0.5 * x * (c + slope);
        }
    }

    private ref struct Narrowness : IVectorOperation
    {
        private const double Narrowest = 1e-4;

        public Box Box;
        public double Widest;
        public Span<double> Metric;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> widest = new(Widest), room = Vector.MinNative(at[Box.Upper] - at[Box.Lower], widest);
            at.Store(Metric, widest / Vector.MaxNative(room, Narrowest * widest));
            sums.Largest = Vector.MaxNative(sums.Largest, room);
        }
    }

    private ref struct Conductance : IVectorOperation
    {
        public double Least;
        public ReadOnlySpan<double> Barrier, Q;
        public Span<double> Weights;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            at.Store(Weights, Vector<double>.One / (at[Barrier] + at[Q] + new Vector<double>(Least)));
        }
    }

    private ref struct Saving : IVectorOperation
    {
        public Box Box;
        public ReadOnlySpan<double> Q, X, Reduced;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], q = at[Q], r = at[Reduced];
            Vector<double> fall = (x - Box.Project(at, x - (r / q))).Unless(r.IsZero());
            Vector<long> isStopped = fall.IsWithin(new(double.MaxValue));
            sums.A += (fall * (r - (0.5 * q * fall))).Where(isStopped);
            sums.B += Vector.Abs(r).Unless(isStopped);
            sums.Largest = Vector.MaxNative(sums.Largest, Vector.Abs(x));
        }
    }
}
