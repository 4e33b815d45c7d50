namespace LargeScale.Formats;

/// <summary>
/// A CSV file read row by row. Its header is the first line that has the wanted columns, and that line also shows the separator.
/// A column is named by a list of its spellings, the usual one first.
/// </summary>
internal sealed class Table(TextFile file)
{
    private readonly Row _row = new();
    private byte _separator;
    private bool _dropsSemicolons;
    private bool _lineWasEnded = true;

    public TextFile File => file;

    public ColumnName[] Columns { get; private set; } = [];

    public Place Here => new(file.Input.Path, file.LineNumber);

    private ReadOnlySpan<byte> Separators => _dropsSemicolons ? ",; \t"u8 : ",;\t| "u8;

    private ReadOnlySpan<byte> Line => _dropsSemicolons ? file.Line.TrimStart((byte)'~').TrimEnd("; \t"u8) : file.Line;

    public static Table Open(TextFile file, params string[][] required) => new Table(file).Require(required);

    /// <summary>Also takes a table as TNTP has them: rows may end in a semicolon, and the header may be missing.</summary>
    public static Table OpenTntp(TextFile file, params string[][] required)
    {
        var table = new Table(file) { _dropsSemicolons = true };
        var hasContent = file.ReadContent();
        if (hasContent)
        {
            file.RepeatLine();
        }

        if (!hasContent || !Spelling.IsDigit(Spelling.Trim(file.Line)[0]))
        {
            return table.Require(required);
        }

        table._separator = Row.SeparatorAfterNumber(file.Line);
        table.Columns = Array.ConvertAll(required, names => ColumnName.Parse(names[0]));
        return table;
    }

    public static Table? TryOpen(TextFile file, Func<Table, bool> isHeader) =>
        new Table(file) is var table && table.FindHeader(isHeader) ? table : null;

    /// <summary>The column with the first of these names that the header has, or -1.</summary>
    public int Find(params string[] names)
    {
        foreach (var name in names)
        {
            var key = Spelling.Key(name);
            var index = Array.FindIndex(Columns, column => column.Key == key);
            if (index >= 0)
            {
                return Array.FindLastIndex(Columns, column => column.Key == key) is var last && last == index
                    ? index
                    : throw file.Error($"the header names the column {Spelling.Quote(name)} twice", last + 1);
            }
        }

        return -1;
    }

    /// <summary>The fields of the next line that is not empty, without moving to it.</summary>
    public string[] PeekRow()
    {
        var (row, text) = (new Row(), file.Peek(2 << 20));
        foreach (var line in text.Span.SplitAny("\r\n"u8))
        {
            row.Split(text.Span[line], _separator);
            if (row.FilledCount > 0)
            {
                break;
            }
        }

        return row.ToStrings();
    }

    /// <summary>
    /// Moves to the next row that is not empty. A row of another width is refused, since its cells may have shifted.
    /// </summary>
    public bool ReadRow()
    {
        while (file.ReadContent())
        {
            _row.Split(Line, _separator);
            ReadRestOfQuote();
            var filled = _row.FilledCount;
            if (filled == 0)
            {
                continue;
            }

            if (filled > Columns.Length || _row.Count < Columns.Length)
            {
                throw file.Error(
                    $"the row has {(filled > Columns.Length ? filled : _row.Count)} fields, but the header has {Columns.Length}" +
                    (file.LineIsEnded || filled > Columns.Length ? "" : ": the file is cut short"));
            }

            _lineWasEnded = file.LineIsEnded;
            return true;
        }

        if (!_lineWasEnded && _row[Columns.Length - 1] is [.., >= (byte)'0' and <= (byte)'9' or (byte)'.'])
        {
            file.WarnIfLineIsOpen();
        }

        file.Fields.CheckDecimalMarks();
        return false;
    }

    public bool IsEmpty(int column) => _row[column].IsEmpty;

    /// <summary>Whether the column exists and its cell has a value.</summary>
    public bool Has(int column) => !Spelling.IsMissing(_row[column]);

    public string Text(int column) => file.Fields.Text(_row[column]);

    public string Id(int column) => CsvText.Unguard(file.Fields.Id(_row[column], Columns[column].Text, column + 1));

    /// <summary>Refuses the label of a spreadsheet's totals, or of a missing value, as the id of a zone or a node.</summary>
    public string CheckId(string id, string kind, int column) =>
        id is [>= 'A', ..] && (Spelling.IsTotal(id) || Spelling.Key(id) == "nan")
            ? throw file.Error($"{Spelling.Quote(id)} is not a {kind}; remove totals and empty cells from the table", column + 1)
            : id;

    public double Number(int column) => file.Fields.Number(_row[column], Columns[column].Text, column + 1);

    public double Finite(int column) => file.Fields.Finite(_row[column], Columns[column].Text, column + 1);

    public double NonNegative(int column, bool mayBeInfinite = false, string? name = null) =>
        file.Fields.NonNegative(_row[column], name ?? Columns[column].Text, column + 1, mayBeInfinite);

    public double? Optional(int column, bool mayBeInfinite = false) => Has(column) ? NonNegative(column, mayBeInfinite) : null;

    public double? Coordinate(int column) => Has(column) ? Finite(column) : null;

    public bool? Flag(int column) => !Has(column) ? null : Spelling.Key(Spelling.Id(Text(column))) switch
    {
        "1" or "true" or "t" or "yes" or "y" when _row[column][0] != '-' => true,
        "0" or "false" or "f" or "no" or "n" => false,
        _ => throw Error(column, "is neither true nor false"),
    };

    public InputException Error(int column, string fault) =>
        file.Error($"{Columns[column].Text} {Spelling.Quote(_row[column])} {fault}", column + 1);

    private Table Require(string[][] required)
    {
        var (fewestMissing, closest, line) = (required, Array.Empty<string>(), 1L);
        bool HasAll(Table table)
        {
            var missing = Array.FindAll(required, names => table.Find(names) < 0);
            if ((missing.Length > 0 && missing.Length < fewestMissing.Length) || closest.Length == 0)
            {
                (fewestMissing, closest, line) =
                    (missing, Array.ConvertAll(table.Columns, column => column.Text), file.LineNumber);
            }

            return missing.Length == 0;
        }

        return FindHeader(HasAll) ? this : throw new Place(file.Input.Path, line).Error(
            $"the header lacks {Spelling.List([.. fewestMissing.Select(names => names[0])])}; it has {Spelling.List(closest)}");
    }

    private bool FindHeader(Func<Table, bool> isHeader)
    {
        for (var title = 0; title <= Limits.TitleLines && file.ReadContent(); title++)
        {
            var line = Line.ToArray();
            foreach (var separator in Separators)
            {
                _separator = separator;
                _row.Split(line, separator);
                Columns = _row.Count > Limits.Zones + 1 ? [] : Array.ConvertAll(_row.ToStrings(), ColumnName.Parse);
                if (isHeader(this) && (separator != Row.Blanks || IsFollowedByItsRows()))
                {
                    file.Fields.ExpectsDecimalCommas = separator == ';';
                    return true;
                }
            }
        }

        return file.LineNumber > 0 ? false : throw file.Error("the file is empty");
    }

    /// <summary>Cut at its spaces, a title such as "Trips from A to B" has the names of columns, but no rows to match.</summary>
    private bool IsFollowedByItsRows() =>
        PeekRow() is var row && row.Length >= Columns.Length && Array.Exists(row, NumberText.IsNumber);

    private void ReadRestOfQuote()
    {
        var start = file.LineNumber;
        while (_row.IsOpen)
        {
            if (_row.Length > Limits.LineBytes || !file.ReadLine())
            {
                throw new InputException(
                    "a quote is not closed; the file may be cut short", file.Input.Path, start, _row.Count + 1);
            }

            _row.Continue(file.Line, _separator);
        }
    }
}
