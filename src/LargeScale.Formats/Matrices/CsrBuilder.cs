using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Formats;

/// <summary>Makes a matrix with sorted rows and no repeated entry from checked arrays, which it takes over.</summary>
internal static class CsrBuilder
{
    public static CsrMatrix FromRows(int columns, Memory<int> starts, Memory<int> indices, Memory<double> values, Source source)
    {
        if (AreIncreasing(starts.Span, indices.Span))
        {
            return new CsrMatrix(columns, starts, indices, values);
        }

        var rowIndices = LargeArray.Allocate<int>(values.Length);
        for (var row = 0; row < starts.Length - 1; row++)
        {
            rowIndices.AsSpan(starts.Span[row]..starts.Span[row + 1]).Fill(row);
        }

        return FromTriplets(starts.Length - 1, columns, rowIndices, indices.Span, values.Span, source);
    }

    public static CsrMatrix FromTriplets(
        int rows, int columns, Span<int> rowIndices, Span<int> columnIndices, Span<double> values, Source source)
    {
        var matrix = CsrMatrix.FromTriplets(rows, columns, rowIndices, columnIndices, values);
        if (matrix.NonZeros < values.Length)
        {
            ReportSums(matrix, source);
        }

        return matrix;
    }

    /// <summary>Keeps the cells that are not zero, which are given row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static CsrMatrix FromDense(int rows, int columns, Memory<double> cells)
    {
        var values = cells.Span;
        var starts = new int[rows + 1];
        var indices = LargeArray.Allocate<int>(values.Length - values.Count(0.0));
        var count = 0;
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                if (values[(row * columns) + column] is var value and not 0)
                {
                    (indices[count], values[count]) = (column, value);
                    count++;
                }
            }

            starts[row + 1] = count;
        }

        // A matrix that is mostly zeros should not hold on to all its cells.
        return new CsrMatrix(columns, starts, indices, count < values.Length / 2 ? values[..count].ToArray() : cells[..count]);
    }

    /// <summary>For a matrix in which entries for one cell were added.</summary>
    public static void ReportSums(CsrMatrix matrix, Source source)
    {
        if (matrix.Values.ContainsAny(double.PositiveInfinity, double.NegativeInfinity))
        {
            throw source.Error("the entries for one cell add up to more than a number can hold");
        }

        source.Warn("some cells have more than one entry; their values were added");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool AreIncreasing(ReadOnlySpan<int> starts, ReadOnlySpan<int> indices)
    {
        for (var row = 0; row < starts.Length - 1; row++)
        {
            for (var entry = starts[row] + 1; entry < starts[row + 1]; entry++)
            {
                if (indices[entry] <= indices[entry - 1])
                {
                    return false;
                }
            }
        }

        return true;
    }
}
