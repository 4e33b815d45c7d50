namespace LargeScale.Formats;

internal enum TntpField
{
    From,
    To,
    Capacity,
    Length,
    FreeFlowTime,
    B,
    Power,
    Speed,
    Toll,
    Type,
    Unknown,
}

/// <summary>The order of a TNTP network's columns: the standard one, unless a header names them in another.</summary>
internal sealed class TntpColumns
{
    public const int StandardWidth = (int)TntpField.Unknown;

    private static readonly string[] Names =
        ["init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"];

    private readonly int[] _positions = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

    public TntpColumns(TextFile file, List<string> notes)
    {
        for (var note = notes.Count - 1; note >= 0 && HeaderWidth == 0; note--)
        {
            var fields = ParseHeader(notes[note]);
            if (IsHeader(fields, file.Line))
            {
                HeaderWidth = fields.Count;
                Arrange(file, fields);
            }
        }
    }

    /// <summary>The number of columns that the header names, or zero.</summary>
    public int HeaderWidth { get; }

    /// <summary>The position of a field in a row, or -1.</summary>
    public int this[TntpField field] => _positions[(int)field];

    public static string Name(TntpField field) => Names[(int)field];

    public string NameAt(int position) =>
        Array.IndexOf(_positions, position) is >= 0 and var field ? Names[field] : "the field";

    /// <summary>
    /// Rules out prose, and a header in the standard order whose unknown names, cut at their spaces, outnumber the columns.
    /// </summary>
    private static bool IsHeader(List<int> fields, ReadOnlySpan<byte> firstRow)
    {
        var known = fields.FindAll(field => field != (int)TntpField.Unknown);
        return known.Count > 3 && known.Contains((int)TntpField.From) && known.Contains((int)TntpField.To)
            && (known.Count == fields.Count || fields.Count <= CountCells(firstRow) || !known.SequenceEqual(known.Order()));
    }

    private static int CountCells(ReadOnlySpan<byte> line)
    {
        var row = new Row();
        row.Split(line.TrimEnd("; \t"u8), Row.SeparatorAfterNumber(line));
        return row.FilledCount;
    }

    private void Arrange(TextFile file, List<int> fields)
    {
        var isStandard = true;
        for (var position = 0; position < fields.Count; position++)
        {
            isStandard &= fields[position] == position || fields[position] == (int)TntpField.Unknown;
        }

        for (var field = TntpField.From; field < TntpField.Unknown && !isStandard; field++)
        {
            _positions[(int)field] = fields.IndexOf((int)field);
            if (this[field] < 0 && field is <= TntpField.Power and not TntpField.Length)
            {
                throw file.Error($"the header above this line is not in the standard order, and has no column '{Name(field)}'");
            }
        }
    }

    private static List<int> ParseHeader(string header)
    {
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        header = header.TrimStart('~', '#').Trim().TrimEnd(';').Trim();
        var cells = header.Split(['\t', ';', ','], Tidy);
        var isSpaced = cells.Length <= 3;
        var words = isSpaced ? header.Split([' ', '\t'], Tidy) : cells;
        var fields = new List<int>();
        for (int first = 0, count; first < words.Length; first += count)
        {
            // Between spaces a name may have several words, as in "Free Flow Time (min)".
            count = isSpaced ? Math.Min(4, words.Length - first) : 1;
            while (count > 1 && Recognize(string.Join(' ', words, first, count)) == TntpField.Unknown)
            {
                count--;
            }

            fields.Add((int)Recognize(string.Join(' ', words, first, count)));
        }

        return fields;
    }

    private static TntpField Recognize(string name) => name.AsSpan().Count('(') > 1
        ? TntpField.Unknown
        : ColumnName.Parse(name).Key switch
        {
            "initnode" or "init" or "tail" or "tailnode" or "from" or "fromnode" or "fromnodeid" or "anode" => TntpField.From,
            "termnode" or "term" or "head" or "headnode" or "to" or "tonode" or "tonodeid" or "bnode" => TntpField.To,
            "capacity" or "cap" => TntpField.Capacity,
            "length" or "distance" => TntpField.Length,
            "freeflowtime" or "fft" or "fftt" or "ftime" or "fftime" or "time" => TntpField.FreeFlowTime,
            "b" or "alpha" => TntpField.B,
            "power" or "beta" => TntpField.Power,
            "speed" or "speedlimit" => TntpField.Speed,
            "toll" => TntpField.Toll,
            "linktype" or "type" => TntpField.Type,
            _ => TntpField.Unknown,
        };
}
