using System.Runtime.CompilerServices;
using LargeScale.Kernels;
using LargeScale.Sparse;

namespace LargeScale.Multigrid;

/// <summary>The rows of the coarse matrix PᵀAP, with A cut down to the rows and columns whose weight is positive.</summary>
internal sealed class GalerkinProduct(CsrMatrix prolongation, CsrMatrix restriction, CsrMatrix matrix, double[] weights)
    : IRowSource
{
    private readonly List<(RowAccumulator Fine, RowAccumulator Coarse)> _sums = [];

    public CsrMatrix Prolongation => prolongation;

    public CsrMatrix Restriction => restriction;

    /// <summary>Makes sure that each thread has its accumulators, with room for the longest row met so far.</summary>
    public void Reserve()
    {
        while (_sums.Count < ThreadTeam.Threads)
        {
            _sums.Add((new RowAccumulator(matrix.Columns), new RowAccumulator(prolongation.Columns)));
        }

        (int fine, int coarse) = (0, 0);
        foreach ((RowAccumulator Fine, RowAccumulator Coarse) sums in _sums)
        {
            (fine, coarse) = (Math.Max(fine, sums.Fine.Capacity), Math.Max(coarse, sums.Coarse.Capacity));
        }

        foreach ((RowAccumulator Fine, RowAccumulator Coarse) sums in _sums)
        {
            sums.Fine.Reserve(fine);
            sums.Coarse.Reserve(coarse);
        }
    }

    public RowAccumulator Compute(int row, int worker) => Compute(row, worker, matrix.View, weights);

    /// <summary>The row for another A of the same pattern, with other weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowAccumulator Compute(int row, int worker, in CsrView a, ReadOnlySpan<double> aWeights)
    {
        (RowAccumulator fine, RowAccumulator coarse) = _sums[worker];
        CsrView r = restriction.View;
        SumRows(r.ColumnsOf(row), r.ValuesOf(row), aWeights, a, fine);
        SumRows(fine.Columns, fine.Values, aWeights, prolongation.View, coarse);
        return coarse;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumRows(
        ReadOnlySpan<int> rows, ReadOnlySpan<double> factors, ReadOnlySpan<double> weights, CsrView source, RowAccumulator sum)
    {
        sum.Clear();
        for (int k = 0; k < rows.Length; k++)
        {
            if (weights[rows[k]] > 0)
            {
                sum.Add(factors[k], source.ColumnsOf(rows[k]), source.ValuesOf(rows[k]));
            }
        }
    }
}
