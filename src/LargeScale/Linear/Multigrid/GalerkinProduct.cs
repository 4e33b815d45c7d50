using System.Runtime.CompilerServices;
using LargeScale.Kernels;
using LargeScale.Sparse;

namespace LargeScale.Multigrid;

/// <summary>The rows of the coarse matrix PᵀAP, with A cut down to the rows and columns whose weight is positive.</summary>
internal sealed class GalerkinProduct(CsrMatrix prolongation, CsrMatrix restriction, CsrMatrix matrix, double[] weights)
    : IRowSource
{
    /// <summary>
    /// A basis function with less energy than this is a null vector of A, and its diagonal is rounding. Dividing by that
    /// would send x to infinity, so the diagonal is zeroed, which leaves the variable out.
    /// </summary>
    private const double LeastEnergy = 1e-9;

    private readonly long _longestFineRow = (long)restriction.View.LongestRow() * matrix.View.LongestRow();
    private readonly int _longestProlongation = prolongation.View.LongestRow();
    private readonly List<(RowAccumulator Fine, RowAccumulator Coarse)> _sums = [];

    public CsrMatrix Prolongation => prolongation;

    public CsrMatrix Restriction => restriction;

    /// <summary>Makes sure that each thread has its accumulators.</summary>
    public void Reserve()
    {
        while (_sums.Count < ThreadTeam.Threads)
        {
            long longestCoarseRow = Math.Min(_longestFineRow, matrix.Columns) * _longestProlongation;
            _sums.Add((new(matrix.Columns, _longestFineRow), new(prolongation.Columns, longestCoarseRow)));
        }
    }

    public RowAccumulator Compute(int row, int worker) => Compute(row, worker, matrix.View, weights);

    /// <summary>The row for another A of the same pattern, with other weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowAccumulator Compute(int row, int worker, in CsrView a, ReadOnlySpan<double> aWeights)
    {
        (RowAccumulator fine, RowAccumulator coarse) = _sums[worker];
        CsrView r = restriction.View;
        fine.Combine(r.ColumnsOf(row), r.ValuesOf(row), aWeights, a);
        coarse.Combine(fine.Columns, fine.Values, aWeights, prolongation.View);
        if (coarse[row] is double energy and > 0 && energy < LeastEnergy * Mass(r.ColumnsOf(row), r.ValuesOf(row), aWeights))
        {
            coarse.Add(row, -energy);
        }

        return coarse;
    }

    /// <summary>pᵀdiag(A)p for a basis function p.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Mass(ReadOnlySpan<int> rows, ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        double mass = 0;
        for (int k = 0; k < rows.Length; k++)
        {
            mass += weights[rows[k]] > 0 ? values[k] * values[k] / weights[rows[k]] : 0;
        }

        return mass;
    }
}
