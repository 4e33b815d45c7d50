using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Multigrid;

/// <summary>Marks the entries of a matrix that tie two variables so strongly that a smooth error moves them together.</summary>
internal static class Couplings
{
    /// <summary>
    /// A coupling is strong if it is negative, within one component, and at least this share of its row's strongest.
    /// </summary>
    private const double Strong = 0.4;

    /// <summary>A row whose strongest coupling is below this, on a unit diagonal, is solved by relaxation alone.</summary>
    private const double Negligible = 1e-3;

    /// <summary>One flag for each entry.</summary>
    public static bool[] FindStrong(Level level)
    {
        bool[] isStrong = LargeArray.Allocate<bool>(level.Matrix.NonZeros);
        var strength = new Strength { InverseDiagonal = level.Weights, Components = level.Components, IsStrong = isStrong };
        RowSweep.Run(level.Matrix.View, strength);
        return isStrong;
    }

    private ref struct Strength : IRowOperation
    {
        public ReadOnlySpan<double> InverseDiagonal;
        public ReadOnlySpan<byte> Components;
        public Span<bool> IsStrong;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Apply(in CsrView matrix, int row)
        {
            ReadOnlySpan<int> columns = matrix.ColumnsOf(row);
            ReadOnlySpan<double> values = matrix.ValuesOf(row);
            Span<bool> isStrong = IsStrong.Slice(matrix.Starts[row], columns.Length);
            double strongest = 0;
            matrix.PrefetchStream(matrix.Starts[row]);
            for (int k = 0; k < columns.Length; k++)
            {
                strongest = double.MaxNative(strongest, SignedSquare(values[k], row, columns[k]));
            }

            bool isCoupled = strongest * InverseDiagonal[row] > Negligible * Negligible && !matrix.IsHub(row);
            double least = isCoupled ? Strong * Strong * strongest : double.NaN;
            for (int k = 0; k < columns.Length; k++)
            {
                isStrong[k] = SignedSquare(values[k], row, columns[k]) >= least;
            }

            return 0;
        }

        /// <summary>Aᵢⱼ²/Aⱼⱼ with the sign of −Aᵢⱼ. Within a row it ranks couplings as they rank on a unit diagonal.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly double SignedSquare(double value, int row, int column) =>
            !Components.IsEmpty && Components[row] != Components[column] ? 0
                : -value * (Math.Abs(value) * InverseDiagonal[column]);
    }
}
