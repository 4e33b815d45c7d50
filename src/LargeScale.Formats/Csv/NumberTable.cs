using System.Text;

namespace LargeScale.Formats;

/// <summary>A table of numbers whose header, unlike that of a <see cref="Table"/>, may say anything or be missing.</summary>
internal sealed class NumberTable
{
    private readonly TextFile _file;
    private readonly Row _row = new();
    private readonly byte _separator;

    /// <summary>Moves to the first row of numbers.</summary>
    /// <param name="file">The file.</param>
    /// <param name="comment">The last comment before the rows, where numpy.savetxt puts its header.</param>
    public NumberTable(TextFile file, string? comment)
    {
        _file = file;
        var (above, lineAbove) = SkipTitles();
        _separator = SeparatorOf(file.Line);
        file.Fields.ExpectsDecimalCommas = _separator == ';';
        var names = Split(above ?? Encoding.UTF8.GetBytes(comment?.TrimStart('#', '%', ' ') ?? ""), _separator);
        if (above is not null && IsDamagedRow(names))
        {
            throw new Place(file.Input.Path, lineAbove, 1).Error(
                names[0].Length == 0 ? "the value is empty" : $"the value {Spelling.Quote(names[0])} is not a number");
        }

        // R's write.table quotes the names of rows, and gives their column no heading.
        Width = Split(file.Line, _separator).Length;
        var lacksCorner = names.Length == Width - 1 && above is [(byte)'"', ..] && file.Line is [(byte)'"', ..];
        Names = lacksCorner ? ["", .. names] : names.Length == Width ? names : [];
        if (above is not null && names.Length > Width && _separator != Row.Blanks)
        {
            throw file.Error($"the row has {Width} fields, but the header has {names.Length}");
        }

        HasHeader = above is not null && Names.Length > 0;
    }

    public int Width { get; }

    /// <summary>A name for each column, from the header or a comment; or none.</summary>
    public string[] Names { get; }

    /// <summary>Whether the names come from a line that is not a comment.</summary>
    public bool HasHeader { get; }

    private static ReadOnlySpan<byte> CommentMarks => "%#"u8;

    /// <summary>Reads these columns of every row. The others may hold anything.</summary>
    public NumberRows Read(int[] columns)
    {
        var (cells, lines) = (new GrowingArray<double>(_file), new GrowingArray<long>(_file));
        do
        {
            _row.Split(_file.Line, _separator);
            if (_row.FilledCount == 0 && !_row.IsOpen)
            {
                continue;
            }

            CheckRow();
            foreach (var column in columns)
            {
                cells.Add(_file.Fields.Finite(_row[column], "the value", column + 1));
            }

            lines.Add(_file.LineNumber);
            _file.WarnIfLineIsOpen();
        }
        while (_file.ReadContent(CommentMarks));

        _file.Fields.CheckDecimalMarks();
        return new NumberRows(columns, cells.Items, lines.Items);
    }

    private static byte SeparatorOf(ReadOnlySpan<byte> line)
    {
        var text = Spelling.Trim(line);
        var commasAreDecimal = text.Contains((byte)' ') && !text.ContainsAny((byte)'.', (byte)'"')
            && text.IndexOf(", "u8) < 0 && text.IndexOf(" ,"u8) < 0
            && text is [(byte)'+' or (byte)'-' or (>= (byte)'0' and <= (byte)'9'), ..];
        return text.Contains((byte)';') ? (byte)';'
            : text.Contains((byte)'|') ? (byte)'|'
            : text.Contains((byte)'\t') && text.IndexOf(",\t"u8) < 0 ? (byte)'\t'
            : text.Contains((byte)',') && !commasAreDecimal ? (byte)','
            : Row.Blanks;
    }

    /// <summary>Numbers after a first cell that is none. They head columns only if they count them, as pandas has it.</summary>
    private bool IsDamagedRow(string[] cells) =>
        cells.Length > 1 && cells.Length == Split(_file.Line, _separator).Length && cells.Skip(1).All(NumberText.IsNumber)
        && !(Headings.LabelsRows(cells[0]) && Headings.FirstMiscounted(cells.Length - 1, place => ValueOf(cells[place + 1])) < 0);

    private static double ValueOf(string cell) => NumberText.TryParseUnusual(cell, out var value, out _) ? value : double.NaN;

    /// <returns>The line above the first row, if there is one, and its number.</returns>
    private (byte[]? Text, long Line) SkipTitles()
    {
        (byte[]? Text, long Line) above = default;
        for (var title = 0; title <= Limits.TitleLines && _file.ReadContent(CommentMarks); title++)
        {
            var separator = SeparatorOf(_file.Line);
            var cells = Split(_file.Line, separator);
            if (cells.Length == 0)
            {
                continue;
            }

            if (NumberText.IsNumberLike(cells[0])
                || (cells.Skip(1).Any(NumberText.IsNumber) && IsHeaderOf(above.Text, separator, cells)))
            {
                return above;
            }

            above = (_file.Line.ToArray(), _file.LineNumber);
        }

        throw _file.Error(_file.LineNumber == 0
            ? "the file is empty"
            : "expected a matrix: a Matrix Market, .npz, .npy or LIBSVM file, or a table of numbers");
    }

    private bool IsHeaderOf(byte[]? line, byte separator, string[] cells) =>
        line is not null && Split(line, separator).Length is var count
        && (count == cells.Length ? separator != Row.Blanks : count == cells.Length - 1 && line[0] == '"');

    private string[] Split(ReadOnlySpan<byte> line, byte separator)
    {
        _row.Split(line, separator);
        return _row.IsOpen && line.SequenceEqual(_file.Line) ? throw _file.Error("a quote is not closed") : _row.ToStrings();
    }

    private void CheckRow()
    {
        if (_row.IsOpen)
        {
            throw _file.Error("a quote is not closed");
        }

        if (_row.FilledCount > Width || _row.Count < Width)
        {
            throw _file.Error(
                $"this row has {_row.FilledCount} values, but the first has {Width}" +
                (_file.LineIsEnded || _row.FilledCount > Width ? "" : ": the file is cut short"));
        }

        if (_row[0] is [>= (byte)'A', ..] && Spelling.IsTotal(Spelling.Decode(_row[0])))
        {
            throw _file.Error("this is a row of totals; remove it", 1);
        }
    }
}

/// <summary>The numbers of a table, row by row, with the file's column of each and the line of each row.</summary>
internal sealed record NumberRows(int[] Columns, Memory<double> Cells, Memory<long> Lines)
{
    public int Width => Columns.Length;

    public int Count => Lines.Length;

    public double this[int row, int column] => Cells.Span[(row * Width) + column];

    public NumberRows WithoutFirst() => new(Columns, Cells[Width..], Lines[1..]);
}
