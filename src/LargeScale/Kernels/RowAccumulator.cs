using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>One sparse row being summed, with its entries in order of first appearance (Gustavson's method).</summary>
internal sealed class RowAccumulator
{
    /// <summary>For each column, the place of its entry, or 0. Place 0 is never used, and its value stays 0.</summary>
    private readonly int[] _places;
    private int[] _columns = [];
    private double[] _values = [];
    private int _count;

    public RowAccumulator(int width)
    {
        _places = new int[width];
        Reserve(64);
    }

    public int Capacity => _columns.Length;

    public ReadOnlySpan<int> Columns => _columns.AsSpan(1, _count);

    public ReadOnlySpan<double> Values => _values.AsSpan(1, _count);

    public double this[int column] => _values[_places[column]];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        for (int place = _count; place > 0; place--)
        {
            _places.At(_columns.At(place)) = 0;
            _values.At(place) = 0;
        }

        _count = 0;
    }

    /// <summary>Adds a multiple of a sparse row whose columns are below the width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double factor, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        int count = _count;
        if (count + columns.Length >= Capacity)
        {
            Reserve(count + columns.Length + 1);
        }

        (int[] places, int[] ownColumns, double[] ownValues) = (_places, _columns, _values);
        for (int k = 0; k < columns.Length; k++)
        {
            // Whether a column is new cannot be predicted, so there is no branch on it.
            int column = columns[k], place = places.At(column), isNew = (place - 1) >> 31;
            count -= isNew;
            place |= count & isNew;
            places.At(column) = place;
            ownColumns.At(place) = column;
            ownValues.At(place) += factor * values.At(k);
        }

        _count = count;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Reserve(int capacity)
    {
        if (capacity <= Capacity)
        {
            return;
        }

        capacity = (int)BitOperations.RoundUpToPowerOf2((uint)capacity);
        Array.Resize(ref _columns, capacity);
        Array.Resize(ref _values, capacity);
    }
}
