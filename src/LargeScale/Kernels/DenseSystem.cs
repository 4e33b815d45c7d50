using System.Numerics;
using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;

namespace LargeScale.Kernels;

/// <summary>Gaussian elimination for a few dozen unknowns. CSparse's dense LU would allocate for each new order.</summary>
internal static class DenseSystem
{
    /// <summary>
    /// Solves [A | b] from A's upper triangle, and destroys it. A singular A gives entries that are not finite.
    /// </summary>
    /// <param name="system">A, with b as a last column.</param>
    /// <param name="scales">A factor for each row and column that brings A's entries to a common size.</param>
    /// <param name="solution">Receives A⁻¹b.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SolveSymmetric(Span2D<double> system, ReadOnlySpan<double> scales, Span<double> solution)
    {
        int order = system.Height;
        for (int i = 0; i < order; i++)
        {
            system[i, order] *= scales[i];
            for (int j = i; j < order; j++)
            {
                system[j, i] = system[i, j] *= scales[i] * scales[j];
            }
        }

        Solve(system, solution);
        VectorKernels.Multiply(1, scales, solution, solution);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Solve(Span2D<double> system, Span<double> solution)
    {
        int order = system.Height;
        for (int k = 0; k < order; k++)
        {
            Span<double> pivot = BringUpPivot(system, k);
            for (int i = k + 1; i < order; i++)
            {
                if (system[i, k] != 0)
                {
                    Subtract(system[i, k] / pivot[0], pivot, system.GetRowSpan(i)[k..]);
                }
            }
        }

        for (int k = order - 1; k >= 0; k--)
        {
            Span<double> row = system.GetRowSpan(k);
            double rest = row[order];
            for (int j = k + 1; j < order; j++)
            {
                rest -= row[j] * solution[j];
            }

            solution[k] = rest / row[k];
        }
    }

    /// <summary>Swaps the row with the largest entry in column k into place, and returns it from that column on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<double> BringUpPivot(Span2D<double> system, int k)
    {
        int best = k;
        for (int i = k + 1; i < system.Height; i++)
        {
            best = Math.Abs(system[i, k]) > Math.Abs(system[best, k]) ? i : best;
        }

        Span<double> pivot = system.GetRowSpan(k)[k..], other = system.GetRowSpan(best)[k..];
        for (int j = 0; best != k && j < pivot.Length; j++)
        {
            (pivot[j], other[j]) = (other[j], pivot[j]);
        }

        return pivot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(double multiple, ReadOnlySpan<double> pivot, Span<double> row)
    {
        int j = 0;
        for (; j <= row.Length - Vector<double>.Count; j += Vector<double>.Count)
        {
            var at = new FullLanes((uint)j);
            at.Store(row, at[row] - (multiple * at[pivot]));
        }

        for (; j < row.Length; j++)
        {
            row[j] -= multiple * pivot[j];
        }
    }
}
