using LargeScale.Kernels;
using LargeScale.Sparse;

namespace LargeScale.Constrained;

/// <summary>All rows' values and their Jacobian at one point, in the solver's variables.</summary>
internal sealed class RowValues
{
    private readonly Constraints _constraints;
    private readonly CsrMatrix _stacked;
    private readonly double[] _entries, _merged;
    private CsrMatrix? _jacobian, _transpose;

    /// <param name="constraints">The rows.</param>
    /// <param name="isSplit">Whether the solver sees each variable as the difference of two.</param>
    public RowValues(Constraints constraints, bool isSplit)
    {
        CsrMatrix stacked = CsrAssembly.Stacked([.. constraints.Blocks.Select(block => block.Matrix)], constraints.Variables);
        (_constraints, _entries, _merged) = (constraints, [.. stacked.Values], new double[isSplit ? stacked.Columns : 0]);
        (_stacked, Values) = (stacked.WithValues(_entries), new double[stacked.Rows]);
    }

    public double[] Values { get; private set; }

    /// <summary>It has sorted rows.</summary>
    public CsrMatrix Jacobian =>
        _jacobian ??= CsrAssembly.Canonical(_merged.Length > 0 ? CsrAssembly.Beside(_stacked, _stacked, -1) : _stacked);

    public CsrMatrix Transpose => _transpose ??= Jacobian.Transpose();

    /// <summary>Room for the values at another point. It shares the matrices, so every row must be linear.</summary>
    public RowValues Twin()
    {
        _ = Transpose;
        var twin = (RowValues)MemberwiseClone();
        twin.Values = new double[Values.Length];
        return twin;
    }

    /// <summary>False if a value or an entry of the Jacobian is not finite.</summary>
    public bool TryEvaluate(ReadOnlySpan<double> x)
    {
        if (_merged.Length > 0)
        {
            VectorKernels.Combine(1, x[.._merged.Length], -1, x[_merged.Length..], _merged);
            x = _merged;
        }

        (int row, bool isFinite) = (0, true);
        foreach (RowBlock block in _constraints.Blocks)
        {
            Span<double> values = Values.AsSpan(row, block.Matrix.Rows);
            if (block.Function is null)
            {
                block.Matrix.Multiply(x, values);
            }
            else
            {
                Span<double> entries = _entries.AsSpan(_stacked.RowStarts[row], block.Matrix.NonZeros);
                entries.Clear();
                block.Function(x, values, entries);
                (_jacobian, _transpose) = (null, null);
                isFinite &= IsFinite(entries);
            }

            row += values.Length;
        }

        return isFinite && IsFinite(Values);
    }

    /// <summary>Writes every row's value at x.</summary>
    public void Sample(double[] x, double[] values)
    {
        TryEvaluate(x);
        Values.CopyTo(values, 0);
    }

    /// <summary>Returns one row's value at x, and writes its gradient.</summary>
    public double EvaluateRow(int row, ReadOnlySpan<double> x, Span<double> gradient)
    {
        TryEvaluate(x);
        gradient.Clear();
        for (int k = Jacobian.RowStarts[row]; k < Jacobian.RowStarts[row + 1]; k++)
        {
            gradient[Jacobian.ColumnIndices[k]] = Jacobian.Values[k];
        }

        return Values[row];
    }

    private static bool IsFinite(ReadOnlySpan<double> values) => double.IsFinite(new Space(values.Length).Dot(values, values));
}
