namespace LargeScale.Formats;

/// <summary>A matrix from a file of any format, with sorted rows and no repeated entry, and what else the file holds.</summary>
internal sealed record MatrixFile(CsrMatrix Matrix, Source Source)
{
    /// <summary>The labels of a LIBSVM file.</summary>
    public double[]? Labels { get; init; }

    /// <summary>Whether the format makes the matrix symmetric, so that it needs no check.</summary>
    public bool IsMirrored { get; init; }

    /// <summary>The line of a cell, or of its mirror image, by row and column.</summary>
    public Func<int, int, long?> FindLine { get; init; } = (_, _) => null;

    /// <summary>Whether the file has indices whose base the format leaves open.</summary>
    public bool UsesIndexBase { get; init; }

    public bool IsCsv { get; init; }

    public static MatrixFile Read(string path, MatrixRule rule, Action<string>? warn)
    {
        using var input = InputFile.Open(path);
        var source = new Source(path, warn);
        var read = input.IsNpz || input.IsNpy ? ReadNumPy(input, rule, source) : ReadText(input, rule, warn);
        rule.CheckShape(read.Matrix.Rows, read.Matrix.Columns, source);
        if (rule.Options.CsvLayout is not null && !read.IsCsv)
        {
            source.Warn("this is not a CSV file, so --csv-layout has no effect");
        }

        if (rule.Options.IndexBase is not null && !read.UsesIndexBase)
        {
            source.Warn("--index-base has no effect: it applies only to LIBSVM files and CSV triplets");
        }

        return read;
    }

    private static MatrixFile ReadNumPy(InputFile input, MatrixRule rule, Source source)
    {
        rule.CheckLabelsAreNotNeeded(source);
        return new MatrixFile(input.IsNpz ? SparseNpzReader.Read(input, source) : NpyFile.ReadMatrix(input, source), source);
    }

    private static MatrixFile ReadText(InputFile input, MatrixRule rule, Action<string>? warn)
    {
        using var file = new TextFile(input, warn);
        var head = TextHead.Of(file);
        var header = MatrixHeader.TryRead(file);
        if (header is null && LibSvmReader.Recognizes(head))
        {
            return new LibSvmReader(file).Read(head, rule);
        }

        if (file.LineNumber == 0)
        {
            throw file.Error("the file is empty");
        }

        rule.CheckLabelsAreNotNeeded(file.Source);
        if (header is null)
        {
            // A damaged banner must not turn the size line and the entries into a table.
            return head.Comments.Any(comment => comment.StartsWith("%%", StringComparison.Ordinal))
                ? throw MatrixHeader.LacksBanner(file)
                : CsvMatrixReader.Read(file, head, rule);
        }

        rule.CheckShape(header.Rows, header.Columns, file.Source, header.SizeLine);
        return new MatrixFile(MatrixBuilder.Read(file, header), file.Source)
        {
            IsMirrored = header.Symmetry == Symmetry.Symmetric,
            FindLine = (row, column) => EntryReader.FindLine(
                file, entry => (entry.Row, entry.Column) == (row, column) || (entry.Column, entry.Row) == (row, column)),
        };
    }
}
