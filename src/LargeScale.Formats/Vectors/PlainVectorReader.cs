using System.Text;

namespace LargeScale.Formats;

/// <summary>
/// Reads a vector saved as one column, as one row, or beside a column that counts the rows, as pandas and R do.
/// Where the rule allows it, any other table is a vector in each column.
/// </summary>
internal sealed class PlainVectorReader(TextFile file, VectorRule rule)
{
    private const byte NoSeparator = (byte)'\n';

    private readonly Row _row = new();
    private readonly List<double> _values = [];
    private readonly List<long> _lines = [];
    private bool[] _isLabel = [];
    private string[] _headings = [];
    private long _headerLine;
    private int _width;
    private int _linesWithComma;

    private static ReadOnlySpan<byte> CommentMarks => "%#"u8;

    public VectorFile Read()
    {
        var header = SkipTitles();
        var separator = ChooseSeparator(hasColumns: header.TrimEnd(',').Contains(',', StringComparison.Ordinal));
        FindLabels(header, separator);
        file.Fields.ExpectsDecimalCommas = separator == ';';
        do
        {
            ReadRow(separator);
        }
        while (file.ReadContent(CommentMarks));

        file.Fields.CheckDecimalMarks();
        if (separator == NoSeparator && _linesWithComma > 0)
        {
            CheckDecimalCommas();
        }

        var below = header.Length > 0 ? $" below the heading {Spelling.Quote(header)}" : "";
        return new VectorTable(file.Source, rule, _values, _lines, _headings, _headerLine).Interpret(below);
    }

    /// <summary>Stops at the first line that starts with a number.</summary>
    /// <returns>The line above it, which may name the columns.</returns>
    private string SkipTitles()
    {
        var header = "";
        for (var title = 0; title <= Limits.TitleLines && file.ReadContent(CommentMarks); title++)
        {
            var text = Spelling.Decode(Spelling.Trim(file.Line));
            if (NumberText.IsNumberLike(text.TrimStart('"').Split([' ', '\t', ',', ';', '"'], 2)[0]))
            {
                return header;
            }

            (header, _headerLine) = (text, file.LineNumber);
        }

        throw file.Error(file.LineNumber == 0
            ? "the file is empty"
            : "expected a vector: a Matrix Market file, or numbers in one column or one row");
    }

    /// <summary>Under a header of several columns, those that start with words hold labels, and all others numbers.</summary>
    private void FindLabels(string header, byte separator)
    {
        _row.Split(Encoding.UTF8.GetBytes(header), separator);
        _headings = _row.ToStrings();
        var named = separator == Row.Blanks ? 0 : _row.FilledCount;
        _row.Split(file.Line, separator);
        if (named > 1 && _row.Count >= named)
        {
            _isLabel = [.. Enumerable.Range(0, named).Select(HoldsWord)];
        }
    }

    private bool HoldsWord(int column) => !_row[column].IsEmpty && !NumberText.IsNumberLike(Spelling.Decode(_row[column]));

    private byte ChooseSeparator(bool hasColumns)
    {
        var line = Spelling.Trim(file.Line).TrimEnd((byte)',');
        var (commas, hasPoint) = (line.Count((byte)','), line.Contains((byte)'.'));
        var hasBlanks = line.ContainsAny((byte)' ', (byte)'\t');
        return line.Contains((byte)';') ? (byte)';'
            : line.Contains((byte)'\t') && line.IndexOf(",\t"u8) < 0 ? (byte)'\t'
            : (hasColumns && file.Line.Contains((byte)',')) || (commas > 0 && (hasPoint || line.IndexOf(", "u8) >= 0))
                || (commas > 1 && !hasBlanks) ? (byte)','
            : hasBlanks ? Row.Blanks
            : file.Line.TrimEnd((byte)' ').EndsWith((byte)',') || (commas == 1 && (IsWholeVector(line) || HasPairBelow()))
                ? (byte)','
            : NoSeparator;
    }

    /// <summary>Tells the row 1,5 from the number 1,5: two values are wanted, and the file has room for no other line.</summary>
    private bool IsWholeVector(ReadOnlySpan<byte> line) =>
        (rule.Length == 2 || rule.SettlesSize) && file.Input.Size <= line.Length + 2;

    /// <summary>A later line such as 0.5,2 shows that the line 1,5 is two values as well.</summary>
    private bool HasPairBelow()
    {
        var text = rule.MayHaveColumns ? file.Buffered : default;
        text = text[..(text.LastIndexOfAny("\r\n"u8) + 1)];
        foreach (var range in text.SplitAny("\r\n"u8))
        {
            var line = Spelling.Decode(Spelling.Trim(text[range]));
            if (line.Split(',') is [var left, var right] && !NumberText.IsNumber(line)
                && NumberText.IsNumber(left) && NumberText.IsNumber(right))
            {
                return true;
            }
        }

        return false;
    }

    private void ReadRow(byte separator)
    {
        _row.Split(file.Line, separator);
        if (_row.IsOpen || Spelling.Trim(file.Line).SequenceEqual("\"\""u8))
        {
            throw file.Error(_row.IsOpen ? "a quote is not closed" : "the value is empty");
        }

        if (_row.FilledCount == 0)
        {
            return;
        }

        var width = ReadCells();
        _width = _lines.Count == 0 || width == _width
            ? width
            : throw file.Error(
                $"this row has {width} values, but the first has {_width}" +
                (rule.MayHaveColumns ? "" : "; a vector is one column or one row"));

        // The first row of several columns may turn out to be their numbers.
        var spare = rule.MayHaveColumns && _width > 1 ? 1 : 0;
        if (_lines.Count - spare >= (rule.Length ?? Limits.Entries) || _values.Count > Limits.Entries)
        {
            throw rule.Mismatch($"more than {_lines.Count} values", file.Source, file.LineNumber);
        }

        _lines.Add(file.LineNumber);
        _linesWithComma += file.Line.Contains((byte)',') ? 1 : 0;
        file.WarnIfLineIsOpen();
    }

    /// <returns>The number of values in the row.</returns>
    private int ReadCells()
    {
        var before = _values.Count;
        for (var column = 0; column < Math.Max(_row.FilledCount, _isLabel.Length); column++)
        {
            if (column >= _isLabel.Length || !_isLabel[column] || !(_row[column].IsEmpty || HoldsWord(column)))
            {
                _values.Add(rule.MayBeInfinite
                    ? file.Fields.Number(_row[column], "the value", column + 1)
                    : file.Fields.Finite(_row[column], "the value", column + 1));
            }
        }

        return _values.Count - before;
    }

    private void CheckDecimalCommas()
    {
        if (_linesWithComma == _lines.Count && _lines.Count > 1
            && Headings.FirstMiscounted(_lines.Count, row => Math.Truncate(_values[row])) < 0)
        {
            throw new InputException(
                "the rows may be row numbers with values, or numbers with decimal commas; add a header, or use points",
                file.Input.Path,
                _lines[0]);
        }

        if (_linesWithComma == _lines.Count)
        {
            file.Warn(
                "the commas were read as decimal commas, not as separators" +
                (rule.MayHaveColumns ? "; if there are two columns, add a header that names both" : ""),
                _lines[0]);
        }
    }
}
