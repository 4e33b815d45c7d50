using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Sparse;

/// <summary>Builds CSR arrays by counting sort.</summary>
internal static class CsrAssembly
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CsrMatrix FromTriplets(
        int rows, int columns, ReadOnlySpan<int> rowIndices, ReadOnlySpan<int> columnIndices, ReadOnlySpan<double> values)
    {
        int[] starts = StartsShiftedByOne(rows, rowIndices);
        int[] sortedColumns = LargeArray.Allocate<int>(values.Length);
        double[] sortedValues = LargeArray.Allocate<double>(values.Length);
        for (int k = 0; k < values.Length; k++)
        {
            int place = starts[rowIndices[k] + 1]++;
            (sortedColumns[place], sortedValues[place]) = (columnIndices[k], values[k]);
        }

        return SortAndMerge(columns, starts, sortedColumns, sortedValues);
    }

    /// <summary>The matrix with sorted rows and no repeated entry: itself, if it is so already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CsrMatrix Canonical(CsrMatrix matrix)
    {
        ReadOnlySpan<int> starts = matrix.RowStarts, columns = matrix.ColumnIndices;
        for (int row = 0; row < starts.Length - 1; row++)
        {
            if (!IsIncreasing(columns[starts[row]..starts[row + 1]]))
            {
                return SortAndMerge(matrix.Columns, [.. starts], [.. columns], [.. matrix.Values]);
            }
        }

        return matrix;
    }

    /// <summary>Entry i + 1 holds the start of row i. Using it as that row's cursor leaves the true starts behind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] StartsShiftedByOne(int rows, ReadOnlySpan<int> rowIndices)
    {
        int[] starts = LargeArray.Zeros<int>(rows + 1);
        foreach (int row in rowIndices)
        {
            starts[row + 1]++;
        }

        for (int row = 0, total = 0; row < rows; row++)
        {
            (starts[row + 1], total) = (total, total + starts[row + 1]);
        }

        return starts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static CsrMatrix SortAndMerge(int columnCount, int[] starts, int[] columns, double[] values)
    {
        int kept = 0;
        for (int row = 0, start = 0; row < starts.Length - 1; row++)
        {
            int end = starts[row + 1];
            if (!IsIncreasing(columns.AsSpan(start..end)))
            {
                columns.AsSpan(start..end).Sort(values.AsSpan(start..end));
            }

            for (int k = start; k < end; k++)
            {
                if (k > start && columns[k] == columns[kept - 1])
                {
                    values[kept - 1] += values[k];
                }
                else
                {
                    (columns[kept], values[kept]) = (columns[k], values[k]);
                    kept++;
                }
            }

            (start, starts[row + 1]) = (end, kept);
        }

        return new CsrMatrix(columnCount, starts, columns.AsMemory(0, kept), values.AsMemory(0, kept));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsIncreasing(ReadOnlySpan<int> columns)
    {
        for (int k = 1; k < columns.Length; k++)
        {
            if (columns[k] <= columns[k - 1])
            {
                return false;
            }
        }

        return true;
    }
}
