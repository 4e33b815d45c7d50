namespace LargeScale.Traffic;

/// <summary>The stored cells of one row of a <see cref="ZoneMatrix"/>, in column order. Some may be zero.</summary>
/// <remarks>Copies share their arrays until they change, and full rows share their columns.</remarks>
internal sealed class SparseRow
{
    private static int[] _allColumns = [];

    private int[] _columns = [];
    private double[] _values = [];
    private int _count;
    private bool _sharesColumns, _sharesValues;

    public ReadOnlySpan<int> Columns => _columns.AsSpan(0, _count);

    public ReadOnlySpan<double> Values => _values.AsSpan(0, _count);

    public double this[int column]
    {
        get => Find(column) is >= 0 and var at ? _values[at] : 0;
        set
        {
            var at = Find(column);
            if (at >= 0)
            {
                Own(ref _values, ref _sharesValues, _count)[at] = value;
            }
            else if (value != 0)
            {
                Insert(~at, column, value);
            }
        }
    }

    public void CopyTo(Span<double> dense)
    {
        dense.Clear();
        for (var at = 0; at < _count; at++)
        {
            dense[_columns[at]] = _values[at];
        }
    }

    public void CopyFrom(ReadOnlySpan<double> dense)
    {
        var needed = dense.Length - dense.Count(0.0);
        var isFull = (long)needed * (sizeof(int) + sizeof(double)) > (long)dense.Length * sizeof(double);
        (_sharesColumns, _sharesValues) = (isFull, false);
        if (isFull)
        {
            (_columns, _values, _count) = (AllColumns(dense.Length), dense.ToArray(), dense.Length);
            return;
        }

        (_columns, _values, _count) = (new int[needed], new double[needed], 0);
        for (var column = 0; column < dense.Length; column++)
        {
            if (dense[column] != 0)
            {
                (_columns[_count], _values[_count]) = (column, dense[column]);
                _count++;
            }
        }
    }

    public SparseRow Clone()
    {
        _sharesColumns = _sharesValues = true;
        return (SparseRow)MemberwiseClone();
    }

    private static int[] AllColumns(int count) =>
        _allColumns is var known && known.Length >= count ? known : _allColumns = [.. Enumerable.Range(0, count)];

    /// <summary>An array with the row's cells that no other row has, and at least this long.</summary>
    private T[] Own<T>(ref T[] cells, ref bool isShared, int length)
    {
        if (isShared || cells.Length < length)
        {
            var copy = new T[length > _count ? Math.Max(4, 2 * _count) : _count];
            Array.Copy(cells, copy, _count);
            (cells, isShared) = (copy, false);
        }

        return cells;
    }

    private int Find(int column)
    {
        if (_count == 0 || column > _columns[_count - 1])
        {
            return ~_count;
        }

        return column < _count && _columns[column] == column ? column : Columns.BinarySearch(column);
    }

    private void Insert(int at, int column, double value)
    {
        Own(ref _columns, ref _sharesColumns, _count + 1);
        Own(ref _values, ref _sharesValues, _count + 1);
        if (at < _count)
        {
            Array.Copy(_columns, at, _columns, at + 1, _count - at);
            Array.Copy(_values, at, _values, at + 1, _count - at);
        }

        (_columns[at], _values[at]) = (column, value);
        _count++;
    }
}
