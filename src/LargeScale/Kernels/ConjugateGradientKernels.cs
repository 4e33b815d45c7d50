using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>The size of a residual r on a face with weights W.</summary>
/// <param name="Squared">rᵀr.</param>
/// <param name="Weighted">rᵀWr.</param>
internal readonly record struct ResidualNorms(double Squared, double Weighted);

/// <summary>The vector updates of conjugate gradients on a face, fused so that an iteration takes two passes.</summary>
internal static class ConjugateGradientKernels
{
    /// <summary>r = −g on the face, and d = 0.</summary>
    public static ResidualNorms StartResidual(
        this Space space, ReadOnlySpan<double> weights, ReadOnlySpan<double> g, Span<double> r, Span<double> d) =>
        Norms(space.Reduce(new FirstResidual { Weights = weights, G = g, R = r, D = d }));

    /// <summary>r −= αq on the face.</summary>
    public static ResidualNorms UpdateResidual(
        this Space space, ReadOnlySpan<double> weights, double alpha, ReadOnlySpan<double> q, Span<double> r) =>
        Norms(space.Reduce(new NextResidual { Weights = weights, Alpha = alpha, Q = q, R = r }));

    /// <summary>d += αp, then p = W∘r + βp.</summary>
    public static void AdvanceScaled(
        double alpha, double beta, ReadOnlySpan<double> weights, ReadOnlySpan<double> r, Span<double> p, Span<double> d) =>
        VectorSweep.Run(r.Length, new ScaledAdvance { Alpha = alpha, Beta = beta, Weights = weights, R = r, P = p, D = d });

    /// <summary>d += αp, then p = z + βp.</summary>
    public static void Advance(double alpha, double beta, ReadOnlySpan<double> z, Span<double> p, Span<double> d) =>
        VectorSweep.Run(z.Length, new PlainAdvance { Alpha = alpha, Beta = beta, Z = z, P = p, D = d });

    private static ResidualNorms Norms(in Totals totals) => new(totals.A, totals.B);

    private ref struct FirstResidual : IVectorOperation
    {
        public ReadOnlySpan<double> Weights, G;
        public Span<double> R, D;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> weights = at[Weights], r = (-at[G]).OnFace(weights);
            at.Store(R, r);
            at.Store(D, Vector<double>.Zero);
            sums.A += r * r;
            sums.B += weights * r * r;
        }
    }

    private ref struct NextResidual : IVectorOperation
    {
        public double Alpha;
        public ReadOnlySpan<double> Weights, Q;
        public Span<double> R;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> weights = at[Weights], r = (at[R] - (Alpha * at[Q])).OnFace(weights);
            at.Store(R, r);
            sums.A += r * r;
            sums.B += weights * r * r;
        }
    }

    private ref struct ScaledAdvance : IVectorOperation
    {
        public double Alpha, Beta;
        public ReadOnlySpan<double> Weights, R;
        public Span<double> P, D;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> p = at[P];
            at.Store(D, at[D] + (Alpha * p));
            at.Store(P, (at[Weights] * at[R]) + (Beta * p));
        }
    }

    private ref struct PlainAdvance : IVectorOperation
    {
        public double Alpha, Beta;
        public ReadOnlySpan<double> Z;
        public Span<double> P, D;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<TLanes>(TLanes at, ref Accumulators sums)
            where TLanes : struct, ILanes
        {
            Vector<double> p = at[P];
            at.Store(D, at[D] + (Alpha * p));
            at.Store(P, at[Z] + (Beta * p));
        }
    }
}
