using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>CSR products, each fused with the vector work that follows it. Callers check the lengths.</summary>
internal static class SparseKernels
{
    /// <summary>y = Ax.</summary>
    public static void Multiply(in CsrView a, ReadOnlySpan<double> x, Span<double> y) =>
        RowSweep.Run(a, new Product { X = x, Y = y });

    /// <summary>y = Ax for a square A. Returns xᵀAx.</summary>
    public static double Curvature(this Space space, in CsrView a, ReadOnlySpan<double> x, Span<double> y) =>
        space.Reduce(a, new ProductAndCurvature { X = x, Y = y });

    /// <summary>gradient = Qx + c. Returns ½xᵀQx + cᵀx.</summary>
    public static double Quadratic(
        this Space space, in CsrView q, ReadOnlySpan<double> c, ReadOnlySpan<double> x, Span<double> gradient) =>
        0.5 * space.Reduce(q, new GradientAndValue { C = c, X = x, Gradient = gradient });

    /// <summary>
    /// y = Lx for a Laplacian whose rows each sum to a leak. Returns xᵀLx. It takes differences of x first, so heavy edges cannot
    /// drown light ones.
    /// </summary>
    public static double MultiplyLaplacian(this Space space, in CsrView l, double leak, ReadOnlySpan<double> x, Span<double> y) =>
        space.Reduce(l, new LaplacianProduct { Leak = leak, X = x, Y = y });

    /// <summary>Copies out the diagonal of a square matrix.</summary>
    public static void Diagonal(in CsrView a, Span<double> diagonal) => RowSweep.Run(a, new DiagonalEntry { Result = diagonal });

    /// <summary>The squared norm of each row, with a weight for each column unless there are none.</summary>
    public static void RowSquares(in CsrView a, ReadOnlySpan<double> weights, Span<double> squares) =>
        RowSweep.Run(a, new SquaredNorm { Weights = weights, Result = squares });

    /// <summary>The sum of the squares of the rows' lengths.</summary>
    public static double SquaredLengths(this Space space, in CsrView a) => space.Reduce(a, default(SquaredLength));

    /// <summary>Whether each diagonal entry outweighs the rest of its row, but for rounding.</summary>
    public static bool IsDominant(this Space space, in CsrView a) => space.Reduce(a, default(Shortfall)) == 0;

    private ref struct Product : IRowOperation
    {
        public ReadOnlySpan<double> X;
        public Span<double> Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            Y.At(row) = matrix.RowProduct(row, X);
            return 0;
        }
    }

    private ref struct ProductAndCurvature : IRowOperation
    {
        public ReadOnlySpan<double> X;
        public Span<double> Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            double product = Y.At(row) = matrix.RowProduct(row, X);
            return product * X.At(row);
        }
    }

    private ref struct LaplacianProduct : IRowOperation
    {
        public double Leak;
        public ReadOnlySpan<double> X;
        public Span<double> Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            double own = X.At(row);
            return own * (Y.At(row) = (Leak * own) + matrix.RowProduct(row, X, own));
        }
    }

    private ref struct GradientAndValue : IRowOperation
    {
        public ReadOnlySpan<double> C, X;
        public Span<double> Gradient;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            double c = C.At(row);
            double gradient = Gradient.At(row) = matrix.RowProduct(row, X) + c;
            return X.At(row) * (gradient + c);
        }
    }

    private ref struct DiagonalEntry : IRowOperation
    {
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row) => Result.At(row) = matrix.DiagonalOf(row);
    }

    private ref struct SquaredNorm : IRowOperation
    {
        public ReadOnlySpan<double> Weights;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            ReadOnlySpan<double> values = matrix.ValuesOf(row);
            ReadOnlySpan<int> columns = matrix.ColumnsOf(row);
            double sum = 0;
            for (nint k = 0; k < values.Length; k++)
            {
                sum += values.At(k) * values.At(k) * (Weights.IsEmpty ? 1 : Weights.At(columns.At(k)));
            }

            return Result[row] = sum;
        }
    }

    private ref struct Shortfall : IRowOperation
    {
        private const double Rounding = 1e-12;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            double weight = 0;
            foreach (double value in matrix.ValuesOf(row))
            {
                weight += Math.Abs(value);
            }

            return weight <= (2 + Rounding) * matrix.DiagonalOf(row) ? 0 : 1;
        }
    }

    private readonly struct SquaredLength : IRowOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Apply(in CsrView matrix, int row) => (double)matrix.ColumnsOf(row).Length * matrix.ColumnsOf(row).Length;
    }
}
