using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace LargeScale.Kernels;

/// <summary>CSR products, each fused with the vector work that follows it. Callers check the lengths.</summary>
internal static class SparseKernels
{
    /// <summary>y = Ax. Returns ‖y‖².</summary>
    public static double Multiply(in CsrView a, ReadOnlySpan<double> x, Span<double> y) =>
        RowSweep.Run(a, new Product { X = x, Y = y });

    /// <summary>y = Ax for a square A. Returns xᵀAx.</summary>
    public static double Curvature(in CsrView a, ReadOnlySpan<double> x, Span<double> y) =>
        RowSweep.Run(a, new ProductAndCurvature { X = x, Y = y });

    /// <summary>gradient = Qx + c. Returns ½xᵀQx + cᵀx.</summary>
    public static double Quadratic(in CsrView q, ReadOnlySpan<double> c, ReadOnlySpan<double> x, Span<double> gradient) =>
        0.5 * RowSweep.Run(q, new GradientAndValue { C = c, X = x, Gradient = gradient });

    /// <summary>residual = Ax − b. Returns ‖residual‖².</summary>
    public static double Residual(in CsrView a, ReadOnlySpan<double> b, ReadOnlySpan<double> x, Span<double> residual) =>
        RowSweep.Run(a, new Difference { B = b, X = x, Result = residual });

    /// <summary>Copies out the diagonal of a square matrix that has no repeated entries.</summary>
    public static void Diagonal(in CsrView a, Span<double> diagonal) => RowSweep.Run(a, new DiagonalEntry { Result = diagonal });

    /// <summary>The squared norm of each row.</summary>
    public static void RowSquares(in CsrView a, Span<double> squares) => RowSweep.Run(a, new SquaredNorm { Result = squares });

    private ref struct Product : IRowOperation
    {
        public ReadOnlySpan<double> X;
        public Span<double> Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            double product = Y.DangerousGetReferenceAt(row) = matrix.RowProduct(row, X);
            return product * product;
        }
    }

    private ref struct ProductAndCurvature : IRowOperation
    {
        public ReadOnlySpan<double> X;
        public Span<double> Y;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            double product = Y.DangerousGetReferenceAt(row) = matrix.RowProduct(row, X);
            return product * X.DangerousGetReferenceAt(row);
        }
    }

    private ref struct GradientAndValue : IRowOperation
    {
        public ReadOnlySpan<double> C, X;
        public Span<double> Gradient;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            double c = C.DangerousGetReferenceAt(row);
            double gradient = Gradient.DangerousGetReferenceAt(row) = matrix.RowProduct(row, X) + c;
            return X.DangerousGetReferenceAt(row) * (gradient + c);
        }
    }

    private ref struct Difference : IRowOperation
    {
        public ReadOnlySpan<double> B, X;
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            double difference = matrix.RowProduct(row, X) - B.DangerousGetReferenceAt(row);
            Result.DangerousGetReferenceAt(row) = difference;
            return difference * difference;
        }
    }

    private ref struct DiagonalEntry : IRowOperation
    {
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            int offset = matrix.ColumnsOf(row).IndexOf(row);
            return Result[row] = offset < 0 ? 0 : matrix.ValuesOf(row)[offset];
        }
    }

    private ref struct SquaredNorm : IRowOperation
    {
        public Span<double> Result;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            double sum = 0;
            foreach (double value in matrix.ValuesOf(row))
            {
                sum += value * value;
            }

            return Result[row] = sum;
        }
    }
}
