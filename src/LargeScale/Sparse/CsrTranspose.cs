using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Sparse;

/// <summary>A counting sort by column. Each thread sorts a band of rows, with cursors of its own into every column.</summary>
internal static class CsrTranspose
{
    public static CsrMatrix Of(CsrMatrix matrix)
    {
        // A band's cursors must not cost more than its entries do.
        int bands = Math.Clamp(matrix.NonZeros / Math.Max(matrix.Columns, 8 * Blocks.LeastWork), 1, ThreadTeam.Threads);
        int FirstRow(int band) => (int)((long)matrix.Rows * band / bands);

        int[][] cursors = new int[bands][];
        ThreadTeam.For(bands, (band, _) => cursors[band] = Count(matrix, FirstRow(band), FirstRow(band + 1)));
        int[] starts = TurnCountsIntoCursors(cursors, matrix.Columns), rows = LargeArray.Allocate<int>(matrix.NonZeros);
        double[] values = LargeArray.Allocate<double>(matrix.NonZeros);
        ThreadTeam.For(bands, (band, _) => Scatter(matrix.View, FirstRow(band), FirstRow(band + 1), cursors[band], rows, values));
        return new CsrMatrix(matrix.Rows, starts, rows, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Count(CsrMatrix matrix, int start, int end)
    {
        int[] counts = LargeArray.Zeros<int>(matrix.Columns);
        foreach (int column in matrix.ColumnIndices[matrix.RowStarts[start]..matrix.RowStarts[end]])
        {
            counts[column]++;
        }

        return counts;
    }

    /// <summary>Returns where each column starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] TurnCountsIntoCursors(int[][] counts, int columns)
    {
        int[] starts = LargeArray.Allocate<int>(columns + 1);
        int total = 0;
        for (int column = 0; column < columns; column++)
        {
            starts[column] = total;
            foreach (int[] band in counts)
            {
                (band[column], total) = (total, total + band[column]);
            }
        }

        starts[columns] = total;
        return starts;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(CsrView matrix, int start, int end, int[] cursors, int[] rows, double[] values)
    {
        for (int row = start; row < end; row++)
        {
            for (int k = matrix.Starts[row]; k < matrix.Starts[row + 1]; k++)
            {
                int place = cursors[matrix.Columns[k]]++;
                (rows[place], values[place]) = (row, matrix.Values[k]);
            }
        }
    }
}
