using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Sparse;

/// <summary>The rows of AᵀWA + diag(shift). Every diagonal entry is stored, and the pattern does not depend on W.</summary>
/// <param name="a">A.</param>
/// <param name="transpose">Aᵀ.</param>
/// <param name="weights">W, or empty for ones.</param>
/// <param name="shift">The shift, or empty for none.</param>
internal sealed class GramProduct(CsrMatrix a, CsrMatrix transpose, double[] weights, double[] shift) : IRowSource
{
    private readonly RowAccumulator?[] _rows = new RowAccumulator?[ThreadTeam.Threads];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RowAccumulator Compute(int row, int worker)
    {
        RowAccumulator entries = _rows[worker] ??= new RowAccumulator(a.Columns, a.Columns);
        CsrView matrix = a.View, columns = transpose.View;
        entries.Clear();
        for (int k = columns.Starts[row]; k < columns.Starts[row + 1]; k++)
        {
            int term = columns.Columns[k];
            entries.Add(
                matrix.ColumnsOf(term), matrix.ValuesOf(term), columns.Values[k] * (weights.Length > 0 ? weights[term] : 1));
        }

        entries.Add(row, shift.Length > 0 ? shift[row] : 0);
        return entries;
    }
}
