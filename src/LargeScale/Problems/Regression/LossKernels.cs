using System.Numerics;
using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Problems;

/// <summary>The passes of a <see cref="LinearModel"/> over its rows and its variables.</summary>
internal static class LossKernels
{
    /// <summary>
    /// Replaces each prediction by the slope of its weighted loss, and writes the curvature unless the loss is squares, for
    /// which the weights may be empty too. Returns the total loss.
    /// </summary>
    public static double ApplyLoss(
        this Space rows,
        Loss loss,
        (double Threshold, double Damping) huber,
        ReadOnlySpan<double> targets,
        ReadOnlySpan<double> weights,
        Span<double> predictions,
        Span<double> curvatures)
    {
        if (loss == Loss.Squares)
        {
            VectorKernels.Combine(1, predictions, -1, targets, predictions);
            return rows.Weigh(weights, predictions) / 2;
        }

        var data = new Rows { Targets = targets, Weights = weights, Predictions = predictions, Curvatures = curvatures };
        return (loss switch
        {
            Loss.Logistic => rows.Reduce(new Logistic { Rows = data }),
            Loss.Poisson => rows.Reduce(new Poisson { Rows = data }),
            _ => rows.Reduce(new Huber { Rows = data, Threshold = huber.Threshold, Damping = huber.Damping }),
        }).A;
    }

    /// <summary>r = Wr, where no weights stand for ones. Returns rᵀWr.</summary>
    public static double Weigh(this Space rows, ReadOnlySpan<double> weights, Span<double> r) =>
        weights.IsEmpty ? rows.Dot(r, r) : rows.Reduce(new Weighing { Weights = weights, R = r }).A;

    /// <summary>result += Wv. Returns vᵀWv.</summary>
    public static double AddWeighted(
        this Space space, ReadOnlySpan<double> weights, ReadOnlySpan<double> v, Span<double> result) =>
        space.Reduce(new WeightedSum { Weights = weights, V = v, Result = result }).A;

    /// <summary>
    /// Returns sign·cᵀx + ½Σρx² + Σλ|x|, and adds its gradient. At 0 the last term has the slope λ if x is one part of a split
    /// variable, and otherwise none.
    /// </summary>
    public static double AddPenalties(
        this Space space,
        ReadOnlySpan<double> x,
        double sign,
        ReadOnlySpan<double> linear,
        ReadOnlySpan<double> ridges,
        ReadOnlySpan<double> lassos,
        bool isPart,
        Span<double> gradient) =>
        space.Reduce(
            new Penalties
            {
                X = x,
                Sign = sign,
                Linear = linear,
                Ridges = ridges,
                Lassos = lassos,
                IsPart = isPart,
                G = gradient
            }).A;

    /// <summary>By how much the penalties on p and q exceed those on p − q.</summary>
    public static double Overlap(
        this Space space, ReadOnlySpan<double> p, ReadOnlySpan<double> q, ReadOnlySpan<double> ridges,
        ReadOnlySpan<double> lassos) =>
        space.Reduce(new Excess { P = p, Q = q, Ridges = ridges, Lassos = lassos }).A;

    private ref struct Rows
    {
        public ReadOnlySpan<double> Targets, Weights;
        public Span<double> Predictions, Curvatures;

        /// <summary>
        /// Stores a row's derivatives and returns its loss, all weighted. A row of weight 0 may have overflowed.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Vector<double> Record<TLanes>(
            TLanes at, Vector<double> loss, Vector<double> slope, Vector<double> curvature)
            where TLanes : struct, ILanes
        {
            Vector<double> weights = at[Weights];
            at.Store(Predictions, (weights * slope).OnFace(weights));
            at.Store(Curvatures, (weights * curvature).OnFace(weights));
            return (weights * loss).OnFace(weights);
        }
    }

    private ref struct Logistic : IVectorOperation
    {
        public Rows Rows;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            // In terms of e = exp(−|t|) nothing overflows or cancels. The quotient makes up for the rounding of 1 + e.
            Vector<double> t = at[Rows.Predictions], y = Vector.MaxNative(at[Rows.Targets], default), one = Vector<double>.One;
            Vector<double> e = Vector.Exp(Vector.MaxNative(-Vector.Abs(t), new Vector<double>(-700))), inverse = one / (one + e),
                lesser = e * inverse;
            Vector<double> softness = Vector.Log(one + e) + ((e - (one + e - one)) * inverse);
            Vector<long> isHigh = Vector.GreaterThan(t, default);
            Vector<double> slope = Vector.ConditionalSelect(isHigh, one - y - lesser, lesser - y);
            sums.A += Rows.Record(at, t.Where(isHigh) - (y * t) + softness, slope, lesser * inverse);
        }
    }

    private ref struct Poisson : IVectorOperation
    {
        public Rows Rows;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> t = at[Rows.Predictions], count = at[Rows.Targets], mean = Vector.Exp(t);
            sums.A += Rows.Record(at, mean - (count * t), mean - count, mean);
        }
    }

    private ref struct Huber : IVectorOperation
    {
        public Rows Rows;
        public double Threshold, Damping;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> r = at[Rows.Predictions] - at[Rows.Targets], threshold = new(Threshold);
            Vector<double> slope = Vector.ClampNative(r, -threshold, threshold);
            Vector<double> curvature = Vector.ConditionalSelect(r.IsWithin(threshold), Vector<double>.One, Damping * slope / r);
            sums.A += Rows.Record(at, slope * (r - (0.5 * slope)), slope, curvature);
        }
    }

    private ref struct Weighing : IVectorOperation
    {
        public ReadOnlySpan<double> Weights;
        public Span<double> R;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> r = at[R], weighted = at[Weights] * r;
            at.Store(R, weighted);
            sums.A += weighted * r;
        }
    }

    private ref struct WeightedSum : IVectorOperation
    {
        public ReadOnlySpan<double> Weights, V;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> v = at[V], weighted = at[Weights] * v;
            at.Store(Result, at[Result] + weighted);
            sums.A += weighted * v;
        }
    }

    private ref struct Penalties : IVectorOperation
    {
        public double Sign;
        public bool IsPart;
        public ReadOnlySpan<double> X, Linear, Ridges, Lassos;
        public Span<double> G;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> x = at[X], lasso = at[Lassos], pull = at[Ridges] * x;
            Vector<double> slope = (Sign * at[Linear]) + (IsPart ? lasso : Vector.CopySign(lasso, x).Unless(x.IsZero()));
            at.Store(G, at[G] + slope + pull);
            sums.A += x * (slope + (0.5 * pull));
        }
    }

    private ref struct Excess : IVectorOperation
    {
        public ReadOnlySpan<double> P, Q, Ridges, Lassos;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> p = at[P], q = at[Q];
            sums.A += (at[Ridges] * p * q) + (2 * at[Lassos] * Vector.MinNative(p, q));
        }
    }
}
