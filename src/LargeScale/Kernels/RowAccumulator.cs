using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>One sparse row being summed, with its entries in order of first appearance (Gustavson's method).</summary>
/// <param name="width">The number of columns.</param>
/// <param name="mostEntries">A bound on the row's length, which is not checked.</param>
internal sealed class RowAccumulator(int width, long mostEntries)
{
    /// <summary>For each column, the place of its entry, or 0. Place 0 is never used, and its value stays 0.</summary>
    private readonly int[] _places = LargeArray.Zeros<int>(width);
    private readonly int[] _columns = new int[Math.Min(width, mostEntries) + 1];
    private readonly double[] _values = new double[Math.Min(width, mostEntries) + 1];
    private int _count;

    public ReadOnlySpan<int> Columns => _columns.AsSpan(1, _count);

    public ReadOnlySpan<double> Values => _values.AsSpan(1, _count);

    public double this[int column] => _values[_places[column]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        var row = new Arrays(this);
        for (nint place = _count; place > 0; place--)
        {
            (row.Places.At(row.Columns.At(place)), row.Values.At(place)) = (0, 0);
        }

        _count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, double value) => _count = (int)new Arrays(this).Add(_count, column, value);

    /// <summary>Adds a multiple of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<int> columns, ReadOnlySpan<double> values, double factor)
    {
        var sum = new Arrays(this);
        nint count = _count;
        for (nint k = 0; k < columns.Length; k++)
        {
            count = sum.Add(count, columns.At(k), factor * values.At(k));
        }

        _count = (int)count;
    }

    /// <summary>Becomes a combination of the matrix's rows, leaving out those whose weight is not positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Combine(ReadOnlySpan<int> rows, ReadOnlySpan<double> factors, ReadOnlySpan<double> weights, in CsrView matrix)
    {
        Clear();
        var sum = new Arrays(this);
        ReadOnlySpan<int> starts = matrix.Starts, columns = matrix.Columns;
        ReadOnlySpan<double> values = matrix.Values;
        nint count = 0;
        for (nint term = 0; term < rows.Length; term++)
        {
            nint row = rows.At(term);
            if (weights.At(row) > 0)
            {
                double factor = factors.At(term);
                values.Prefetch(starts.At(row), lead: 64);
                for (nint k = starts.At(row), end = starts.At(row + 1); k < end; k++)
                {
                    count = sum.Add(count, columns.At(k), factor * values.At(k));
                }
            }
        }

        _count = (int)count;
    }

    /// <summary>The arrays as locals, which stay in registers.</summary>
    private readonly ref struct Arrays(RowAccumulator owner)
    {
        public readonly Span<int> Places = owner._places, Columns = owner._columns;
        public readonly Span<double> Values = owner._values;

        /// <summary>Returns the new count. Whether a column is new cannot be predicted, so there is no branch on it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Add(nint count, int column, double value)
        {
            nint place = Places.At(column), isNew = (place - 1) >> 63;
            count -= isNew;
            place |= count & isNew;
            (Places.At(column), Columns.At(place)) = ((int)place, column);
            Values.At(place) += value;
            return count;
        }
    }
}
