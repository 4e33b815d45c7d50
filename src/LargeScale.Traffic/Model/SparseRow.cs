namespace LargeScale.Traffic;

/// <summary>The stored cells of one row of a <see cref="ZoneMatrix"/>, in column order.</summary>
internal sealed class SparseRow
{
    private int[] _columns = [];
    private double[] _values = [];
    private int _count;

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
                _values[at] = value;
            }
            else if (value != 0)
            {
                Insert(~at, column, value);
            }
        }
    }

    public void Add(int column, double value)
    {
        var at = Find(column);
        if (at >= 0)
        {
            _values[at] += value;
        }
        else if (value != 0)
        {
            Insert(~at, column, value);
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

    public SparseRow Clone() => new() { _columns = Columns.ToArray(), _values = Values.ToArray(), _count = _count };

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
        if (_count == _columns.Length)
        {
            Array.Resize(ref _columns, Math.Max(4, 2 * _count));
            Array.Resize(ref _values, _columns.Length);
        }

        if (at < _count)
        {
            Array.Copy(_columns, at, _columns, at + 1, _count - at);
            Array.Copy(_values, at, _values, at + 1, _count - at);
        }

        (_columns[at], _values[at]) = (column, value);
        _count++;
    }
}
