using System.Runtime.InteropServices;

namespace LargeScale.Sparse;

/// <summary>Collects the entries of a matrix M, and makes (M + Mᵀ)/2 of them.</summary>
internal sealed class SymmetricEntries(int size)
{
    private readonly List<int> _rows = [], _columns = [];
    private readonly List<double> _values = [];

    /// <summary>An entry that is 0 or not finite is left out.</summary>
    public void AddHalves(int row, int column, double value)
    {
        if (value != 0 && double.IsFinite(value))
        {
            _rows.AddRange(row, column);
            _columns.AddRange(column, row);
            _values.AddRange(value / 2, value / 2);
        }
    }

    public CsrMatrix ToMatrix() => CsrAssembly.FromTriplets(
        size, size, CollectionsMarshal.AsSpan(_rows), CollectionsMarshal.AsSpan(_columns), CollectionsMarshal.AsSpan(_values));
}
