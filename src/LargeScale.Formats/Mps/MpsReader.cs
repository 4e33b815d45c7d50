namespace LargeScale.Formats;

/// <summary>Reads the sections of an MPS or QPS file.</summary>
internal sealed class MpsReader(TextFile file)
{
    private static readonly string[] Sections =
    [
        "NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS",
        "QUADOBJ", "QSECTION", "QMATRIX", "ENDATA",
    ];

    private static readonly string[] Unsupported =
        ["QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS", "GENCONS", "PWLOBJ", "LAZYCONS", "USERCUTS"];

    private readonly MpsLine _line = new(file);
    private readonly MpsModel _model = new(file);

    /// <summary>The name of each section's first set, and of those that were passed over.</summary>
    private readonly Dictionary<string, string> _firstSets = [];
    private readonly HashSet<(string Section, string Set)> _otherSets = [];
    private string? _section;

    public QuadraticProgram Read()
    {
        if (FileKind.Of(file) is { } kind && kind != FileKind.DemandTable && kind != FileKind.LinkTable
            && kind != FileKind.NodeTable)
        {
            throw file.Error($"expected an MPS or QPS file, but this is {kind.Description}");
        }

        while (file.ReadContent("*"u8))
        {
            _line.CutAtBlanks();
            if (_section == "ENDATA")
            {
                throw file.Error("the file goes on after ENDATA; put every section before it");
            }

            if (!TryBeginSection())
            {
                ReadEntry();
            }
        }

        file.Fields.CheckDecimalMarks();
        return _section == "ENDATA" ? _model.Build()
            : throw file.Error(_section is null ? "the file is empty" : "ENDATA is missing: the file is cut short");
    }

    private bool TryBeginSection()
    {
        var isFlush = !Spelling.IsBlank(file.Line[0]);
        if (!isFlush && _line.Count > 1 && _section is not null)
        {
            return false;
        }

        var word = _line.Keyword(0);
        if (Unsupported.Contains(word) && _line.Count <= 2)
        {
            throw file.Error($"the section {word} is not supported: rows must be linear, and variables continuous");
        }

        if (!Sections.Contains(word) || (_line.Count > 2 && !(word == "NAME" && _section is null)))
        {
            return _section is null || (_line.Count == 1 && !_section.StartsWith("OBJ", StringComparison.Ordinal))
                ? throw file.Error($"{Spelling.Quote(_line[0])} is not a section of an MPS file, such as NAME, ROWS or COLUMNS")
                : false;
        }

        _section = word;
        if (_line.Count == 2 && word is "OBJSENSE" or "OBJSENS" or "OBJNAME")
        {
            ReadObjective(_line.Count - 1);
        }
        else if (_line.Count == 2 && word == "QSECTION" && !_model.IsObjective(_line.Name(1)))
        {
            throw file.Error($"the row {Spelling.Quote(_line[1])} is quadratic; only the objective may be");
        }

        return true;
    }

    private void ReadEntry()
    {
        _line.DropComment(_model.IsName);
        switch (_section)
        {
            case "OBJSENSE" or "OBJSENS" or "OBJNAME":
                ReadObjective(Expect(1, 1, "one word") - 1);
                break;
            case "ROWS":
                _line.PreferColumns(required: 0b11, allowed: 0b11);
                Expect(2, 2, "a type and a name");
                _model.AddRow(_line.Keyword(0), _line.Name(1));
                break;
            case "COLUMNS":
                ReadColumn();
                break;
            case "RHS" or "RANGES":
                ReadRightSide(_section);
                break;
            case "BOUNDS":
                ReadBound();
                break;
            case "NAME":
                throw file.Error("expected the section ROWS");
            default:
                _line.PreferColumns(required: 0b1110, allowed: 0b111110);
                ReadPairs(ExpectPairs("a column", 1), (column, value) =>
                    _model.AddQuadratic(_line.Name(0), column, value, _section == "QMATRIX"));
                break;
        }
    }

    private void ReadObjective(int word)
    {
        if (_section == "OBJNAME")
        {
            _model.NameObjective(_line.Name(word));
            return;
        }

        _model.IsMaximum = _line.Keyword(word) switch
        {
            "MAX" or "MAXIMIZE" or "MAXIMISE" => true,
            "MIN" or "MINIMIZE" or "MINIMISE" => false,
            _ => throw file.Error($"the sense {Spelling.Quote(_line[word])} is neither MIN nor MAX"),
        };
    }

    private void ReadColumn()
    {
        if (_line.Count >= 3 && _line[_line.Count - 2].EndsWith("'"u8) && _line.Keyword(_line.Count - 2) == "MARKER")
        {
            throw file.Error("the model has integer variables, and only continuous ones are supported");
        }

        _line.PreferColumns(required: 0b1110, allowed: 0b111110);
        var first = ExpectPairs("a column", 1);
        var column = _model.AddColumn(_line.Name(0));
        ReadPairs(first, (row, value) => _model.AddEntry(row, column, value));
    }

    private void ReadRightSide(string section)
    {
        _line.PreferColumns(required: 0b1100, allowed: 0b111110);
        var first = ExpectPairs("a set's name if you like", _line.Count % 2);
        if (IsInFirstSet(section, first > 0 ? _line.Name(0) : null))
        {
            ReadPairs(first, (row, value) => _model.SetRightSide(row, value, isRange: section == "RANGES"));
        }
    }

    private void ReadBound()
    {
        var type = _line.Keyword(0);
        var hasValue = type switch
        {
            "UP" or "LO" or "FX" => true,
            "FR" or "MI" or "PL" => false,
            "BV" or "LI" or "UI" or "SC" or "SI" =>
                throw file.Error(
                    $"the bound {type} makes a variable integer or semi-continuous, and only continuous ones are supported"),
            _ => throw file.Error($"the bound type {Spelling.Quote(_line[0])} is none of UP, LO, FX, FR, MI and PL"),
        };
        _line.PreferColumns(required: hasValue ? 0b1101 : 0b101, allowed: 0b1111);
        Expect(hasValue ? 3 : 2, 4, $"a type, a set's name, a column{(hasValue ? " and a number" : "")}");

        // Some writers give a number with a type that needs none.
        var column = hasValue ? _line.Count - 2 : Math.Min(2, _line.Count - 1);
        if (IsInFirstSet("BOUNDS", column == 2 ? _line.Name(1) : null))
        {
            _model.SetBound(type, _line.Name(column), hasValue ? file.Fields.Number(_line[column + 1], "the bound") : 0);
        }
    }

    private bool IsInFirstSet(string section, string? set)
    {
        if (set is null || _firstSets.TryAdd(section, set) || _firstSets[section] == set)
        {
            return true;
        }

        if (_otherSets.Add((section, set)))
        {
            file.Warn(
                $"the {section} set {Spelling.Quote(set)} was ignored: " +
                $"only the first, {Spelling.Quote(_firstSets[section])}, is used", file.LineNumber);
        }

        return false;
    }

    private void ReadPairs(int first, Action<string, double> take)
    {
        for (var word = first; word < _line.Count; word += 2)
        {
            take(_line.Name(word), file.Fields.Number(_line[word + 1], "the value"));
        }
    }

    private int ExpectPairs(string opening, int first) =>
        _line.Count - first is 2 or 4 ? first : throw Misfit($"{opening}, then one or two pairs of a name and a number");

    private int Expect(int least, int most, string fields) =>
        _line.Count >= least && _line.Count <= most ? _line.Count : throw Misfit(fields);

    private InputException Misfit(string fields) => file.Error(
        $"a line of {_section} needs {fields}, but this has {_line.Count} fields" +
        (file.LineIsEnded ? "" : ": the file is cut short"));
}
