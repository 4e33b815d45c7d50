using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Formats;

/// <summary>Reads the one row, or the columns, of a Matrix Market file as dense vectors.</summary>
internal static class MatrixMarketVectors
{
    public static VectorFile Read(TextFile file, MatrixHeader header, VectorRule rule)
    {
        var (length, count) = rule.Fit(header.Rows, header.Columns, file.Source, header.SizeLine);
        if (Limits.FindDimensionFault((long)length * count, header.Count) is { } fault)
        {
            throw file.Error($"the columns together have {fault}");
        }

        var isFull = header is { IsArray: true, Symmetry: Symmetry.General };
        var columns = new double[count][];
        for (var column = 0; column < count; column++)
        {
            columns[column] = isFull ? LargeArray.Allocate<double>(length) : new double[length];
        }

        if (count > 1 && header.Symmetry != Symmetry.General)
        {
            Scatter(MatrixBuilder.Read(file, header), columns);
        }
        else
        {
            new EntryReader(file, header, rule.MayBeInfinite).ReadAll(entries => Store(entries, columns, header.IsArray));
        }

        if (!header.IsArray && Array.Exists(columns, values => values.AsSpan().Contains(double.NaN)))
        {
            throw file.Source.Error("two entries for one component add up to no number");
        }

        return new VectorFile(
            columns, file.Input.Path, index => EntryReader.FindLine(file, entry => entry.Row + entry.Column == index));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Store(ReadOnlySpan<Entry> entries, double[][] columns, bool isArray)
    {
        foreach (var entry in entries)
        {
            ref var cell = ref columns.Length == 1
                ? ref columns[0][entry.Row + entry.Column]
                : ref columns[entry.Column][entry.Row];
            cell = isArray ? entry.Value : cell + entry.Value;
        }
    }

    private static void Scatter(CsrMatrix matrix, double[][] columns)
    {
        for (var row = 0; row < matrix.Rows; row++)
        {
            for (var entry = matrix.RowStarts[row]; entry < matrix.RowStarts[row + 1]; entry++)
            {
                columns[matrix.ColumnIndices[entry]][row] = matrix.Values[entry];
            }
        }
    }
}
