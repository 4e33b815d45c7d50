using System.Runtime.CompilerServices;
using LargeScale.Kernels;
using LargeScale.Sparse;

namespace LargeScale.Multigrid;

/// <summary>The passes of a multigrid cycle on Ax = b. Weights hold 1/Aᵢᵢ, or 0 for a row that is left out.</summary>
internal static class RelaxationKernels
{
    public static double WeightOf(double diagonal) => diagonal > 1e-300 ? 1 / diagonal : 0;

    public static void InvertDiagonal(in CsrView a, Span<double> weights) => RowSweep.Run(a, new Weight { Weights = weights });

    /// <summary>One Gauss-Seidel sweep.</summary>
    public static void Sweep(
        in CsrView a, SweepOrder order, bool isBackward, ReadOnlySpan<double> weights, ReadOnlySpan<double> b, Span<double> x) =>
        order.Sweep(a, new Update { Weights = weights, B = b, X = x }, isBackward);

    /// <summary>One Gauss-Seidel sweep that keeps x in a box.</summary>
    public static void SweepInBox(
        in CsrView a,
        SweepOrder order,
        bool isBackward,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> b,
        in Box box,
        Span<double> x) =>
        order.Sweep(a, new ProjectedUpdate { Weights = weights, B = b, Box = box, X = x }, isBackward);

    /// <summary>One Gauss-Seidel sweep on Ad = −g that keeps x + d in a box.</summary>
    public static void SweepStep(
        in CsrView a,
        SweepOrder order,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> g,
        in Box box,
        ReadOnlySpan<double> x,
        Span<double> d) =>
        order.Sweep(a, new StepUpdate { Weights = weights, G = g, Box = box, X = x, D = d }, isBackward: false);

    /// <summary>residual = b − Ax.</summary>
    public static void Residual(
        in CsrView a, ReadOnlySpan<double> weights, ReadOnlySpan<double> b, ReadOnlySpan<double> x, Span<double> residual) =>
        RowSweep.Run(a, new Defect { Weights = weights, B = b, X = x, Result = residual });

    /// <summary>b = R·residual, and x = 0.</summary>
    public static void Restrict(
        in CsrView r, ReadOnlySpan<double> weights, ReadOnlySpan<double> residual, Span<double> b, Span<double> x) =>
        RowSweep.Run(r, new Restriction { Weights = weights, Residual = residual, B = b, X = x });

    /// <summary>x += P·correction.</summary>
    public static void Prolong(in CsrView p, ReadOnlySpan<double> weights, ReadOnlySpan<double> correction, Span<double> x) =>
        RowSweep.Run(p, new Prolongation { Weights = weights, Correction = correction, X = x });

    /// <summary>
    /// Mandel's monotone restriction. A coarse variable may move only as far as keeps every fine variable under it in
    /// the box, when its neighbours move with it.
    /// </summary>
    public static void RestrictBox(
        in CsrView r,
        in Box box,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> inverseModes,
        Span<double> lower,
        Span<double> upper) =>
        RowSweep.Run(r, new Room { Box = box, X = x, InverseModes = inverseModes, Lower = lower, Upper = upper });

    private ref struct Weight : IRowOperation
    {
        public Span<double> Weights;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row) => Weights.At(row) = WeightOf(matrix.DiagonalOf(row));
    }

    private ref struct Update : IRowOperation
    {
        public ReadOnlySpan<double> Weights, B;
        public Span<double> X;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            double weight = Weights.At(row);
            if (weight > 0)
            {
                X.At(row) += weight * (B.At(row) - matrix.RowProduct(row, X));
            }

            return 0;
        }
    }

    private ref struct ProjectedUpdate : IRowOperation
    {
        public ReadOnlySpan<double> Weights, B;
        public Box Box;
        public Span<double> X;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            ref double x = ref X.At(row);
            double target = x + (Weights.At(row) * (B.At(row) - matrix.RowProduct(row, X)));
            x = double.MinNative(double.MaxNative(target, Box.Lower.At(row)), Box.Upper.At(row));
            return 0;
        }
    }

    private ref struct StepUpdate : IRowOperation
    {
        public ReadOnlySpan<double> Weights, G, X;
        public Box Box;
        public Span<double> D;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            ref double d = ref D.At(row);
            double target = d - (Weights.At(row) * (G.At(row) + matrix.RowProduct(row, D)));
            d = double.MinNative(double.MaxNative(target, Box.Lower.At(row) - X.At(row)), Box.Upper.At(row) - X.At(row));
            return 0;
        }
    }

    private ref struct Defect : IRowOperation
    {
        public ReadOnlySpan<double> Weights, B, X;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            Result.At(row) =
                Weights.At(row) > 0 ? B.At(row) - matrix.RowProduct(row, X) : 0;
            return 0;
        }
    }

    private ref struct Restriction : IRowOperation
    {
        public ReadOnlySpan<double> Weights, Residual;
        public Span<double> B, X;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            B.At(row) = Weights.At(row) > 0 ? matrix.RowProduct(row, Residual) : 0;
            return X.At(row) = 0;
        }
    }

    private ref struct Prolongation : IRowOperation
    {
        public ReadOnlySpan<double> Weights, Correction;
        public Span<double> X;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            if (Weights.At(row) > 0)
            {
                X.At(row) += matrix.RowProduct(row, Correction);
            }

            return 0;
        }
    }

    private ref struct Room : IRowOperation
    {
        public Box Box;
        public ReadOnlySpan<double> X, InverseModes;
        public Span<double> Lower, Upper;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            double lower = double.NegativeInfinity, upper = double.PositiveInfinity;
            foreach (int fine in matrix.ColumnsOf(row))
            {
                double x = X.At(fine), scale = InverseModes.At(fine);
                lower = double.MaxNative(lower, (Box.Lower.At(fine) - x) * scale);
                upper = double.MinNative(upper, (Box.Upper.At(fine) - x) * scale);
            }

            (Lower[row], Upper[row]) = (lower, upper);
            return 0;
        }
    }
}
