namespace LargeScale.Sparse;

/// <summary>The checks that let the kernels index a matrix without bounds checks.</summary>
internal static class CsrValidation
{
    public static void Check(int rows, int columns, ReadOnlySpan<int> rowStarts, ReadOnlySpan<int> columnIndices, int values)
    {
        CheckSize(rows, columns);
        Require.Length(rowStarts.Length, rows + 1, nameof(rowStarts));
        if (rowStarts[0] != 0)
        {
            throw new ArgumentException($"The first row must start at 0, not {rowStarts[0]}.", nameof(rowStarts));
        }

        for (int row = 0; row < rows; row++)
        {
            if (rowStarts[row + 1] < rowStarts[row])
            {
                throw new ArgumentException($"Row {row} ends before it starts.", nameof(rowStarts));
            }
        }

        Require.Length(columnIndices.Length, rowStarts[rows], nameof(columnIndices));
        Require.Length(values, rowStarts[rows], nameof(values));
        CheckRange(columnIndices, columns, nameof(columnIndices));
    }

    public static void CheckTriplets(
        int rows, int columns, ReadOnlySpan<int> rowIndices, ReadOnlySpan<int> columnIndices, int values)
    {
        CheckSize(rows, columns);
        Require.Length(rowIndices.Length, values, nameof(rowIndices));
        Require.Length(columnIndices.Length, values, nameof(columnIndices));
        CheckRange(rowIndices, rows, nameof(rowIndices));
        CheckRange(columnIndices, columns, nameof(columnIndices));
    }

    private static void CheckSize(int rows, int columns)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(rows, Array.MaxLength);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(columns, Array.MaxLength);
    }

    private static void CheckRange(ReadOnlySpan<int> indices, int size, string name)
    {
        int entry = size == 0 ? (indices.IsEmpty ? -1 : 0) : indices.IndexOfAnyExceptInRange(0, size - 1);
        if (entry >= 0)
        {
            throw new ArgumentException($"{name} holds {indices[entry]} at index {entry}, outside 0 to {size - 1}.", name);
        }
    }
}
