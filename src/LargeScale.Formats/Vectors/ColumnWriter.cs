namespace LargeScale.Formats;

/// <summary>Writes vectors of one length side by side as text.</summary>
internal static class ColumnWriter
{
    public static void WriteMatrixMarket(Stream stream, IReadOnlyList<ReadOnlyMemory<double>> columns)
    {
        new TextOutput()
            .Put("%%MatrixMarket matrix array real general\n").Put(columns[0].Length).Put(' ').Put(columns.Count).Put('\n')
            .MoveTo(stream);
        foreach (var column in columns)
        {
            TextOutput.WriteItems(
                stream, column.Length, TextOutput.RowsPerBlock, (output, row) => output.Put(column.Span[row]).Put('\n'));
        }
    }

    /// <summary>The header is needed: without one, the row 1,5 could be a number with a decimal comma.</summary>
    public static void WriteCsv(Stream stream, IReadOnlyList<ReadOnlyMemory<double>> columns)
    {
        var names = Enumerable.Range(1, columns.Count).Select(column => $"value_{column}");
        new TextOutput().Put(columns.Count == 1 ? "value" : string.Join(',', names)).Put('\n').MoveTo(stream);
        TextOutput.WriteItems(stream, columns[0].Length, Math.Max(1, TextOutput.RowsPerBlock / columns.Count), (output, row) =>
        {
            for (var column = 0; column < columns.Count; column++)
            {
                output.Put(columns[column].Span[row]).Put(column + 1 < columns.Count ? ',' : '\n');
            }
        });
    }
}
