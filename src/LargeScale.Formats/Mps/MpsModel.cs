using System.Runtime.InteropServices;

namespace LargeScale.Formats;

/// <summary>What the lines of an MPS file have said so far. Its faults are named at the file's current line.</summary>
internal sealed class MpsModel(TextFile file)
{
    /// <summary>A limit of this size or more means that there is none.</summary>
    private const double Infinite = 1e20;

    /// <summary>The numbers of the objective and of the other rows of type N.</summary>
    private const int ObjectiveRow = -1, FreeRow = -2;

    private readonly Dictionary<string, int> _rowNumbers = [], _columnNumbers = [];
    private readonly List<MpsRow> _rows = [];
    private readonly List<MpsColumn> _columns = [];
    private readonly Cells _matrix = new(), _quadratic = new();
    private string? _objective;
    private double? _negatedConstant;

    public bool IsMaximum { get; set; }

    public bool IsName(string name) => _rowNumbers.ContainsKey(name) || _columnNumbers.ContainsKey(name);

    public bool IsObjective(string row) => FindRow(row) == ObjectiveRow;

    public void NameObjective(string row) =>
        _objective = _rowNumbers.Count == 0 ? row : throw file.Error("OBJNAME must come before ROWS");

    public void AddRow(string type, string name)
    {
        var number = type switch
        {
            "N" => (_objective ??= name) == name ? ObjectiveRow : FreeRow,
            "E" or "L" or "G" => _rows.Count,
            _ => throw file.Error($"the row type {Spelling.Quote(type)} is none of N, E, L and G"),
        };
        if (!_rowNumbers.TryAdd(name, number))
        {
            throw file.Error($"the row {Spelling.Quote(name)} is listed twice");
        }

        if (number == FreeRow)
        {
            file.Warn($"the row {Spelling.Quote(name)} of type N was ignored: the objective is {Spelling.Quote(_objective!)}",
                file.LineNumber);
        }
        else if (number >= 0)
        {
            _rows.Add(new MpsRow(name, type[0]));
        }
    }

    public int AddColumn(string name)
    {
        if (_columnNumbers.TryAdd(name, _columns.Count))
        {
            _columns.Add(new MpsColumn(name));
        }

        return _columnNumbers[name];
    }

    public void AddEntry(string row, int column, double value)
    {
        var number = FindRow(row);
        if (number == ObjectiveRow && _columns[column].Cost is null)
        {
            _columns[column].Cost = Finite(value);
        }
        else if (number == ObjectiveRow || (number >= 0 && !_matrix.TryAdd(number, column, Finite(value))))
        {
            throw file.Error(
                $"the column {Spelling.Quote(_columns[column].Name)} has two entries in the row {Spelling.Quote(row)}");
        }
    }

    public void AddQuadratic(string first, string second, double value, bool hasBothTriangles)
    {
        var (row, column) = (FindColumn(first), FindColumn(second));
        if (!_quadratic.TryAdd(row, column, Finite(value))
            || (!hasBothTriangles && row != column && !_quadratic.TryAdd(column, row, value)))
        {
            throw file.Error(
                $"the entry for {Spelling.Quote(first)} and {Spelling.Quote(second)} is given twice" +
                (hasBothTriangles ? "" : "; QUADOBJ holds one triangle, and QMATRIX both"));
        }
    }

    public void SetRightSide(string row, double value, bool isRange)
    {
        var number = FindRow(row);
        if (number == FreeRow || (number == ObjectiveRow && isRange))
        {
            return;
        }

        ref var slot = ref number == ObjectiveRow ? ref _negatedConstant
            : ref isRange ? ref _rows[number].Range
            : ref _rows[number].RightSide;
        slot = slot is not null ? throw file.Error($"the row {Spelling.Quote(row)} is given twice in this section")
            : number == ObjectiveRow ? Finite(value)
            : Limit(value);
        if (number >= 0)
        {
            _rows[number].Line = file.LineNumber;
        }
    }

    public void SetBound(string type, string name, double value)
    {
        var column = _columns[FindColumn(name)];
        (column.Lower, column.Upper) = type switch
        {
            "UP" => (column.Lower, Limit(value)),
            "LO" => (Limit(value), column.Upper),
            "FX" => (Limit(value), Limit(value)),
            "FR" => (double.NegativeInfinity, double.PositiveInfinity),
            "MI" => (double.NegativeInfinity, column.Upper),
            _ => (column.Lower, double.PositiveInfinity),
        };
        column.Line = file.LineNumber;
    }

    public QuadraticProgram Build()
    {
        if (_columns.Count == 0 || (_objective is not null && _rowNumbers.GetValueOrDefault(_objective) != ObjectiveRow))
        {
            throw file.Source.Error(_columns.Count == 0 ? "the model has no columns"
                : $"the objective {Spelling.Quote(_objective!)} is no row of type N");
        }

        var (sign, n) = (IsMaximum ? -1 : 1, _columns.Count);
        var q = _quadratic.ToMatrix(n, n, sign);
        if (!q.IsSymmetric(out var row, out var column))
        {
            throw file.Source.Error(
                $"QMATRIX is not symmetric at {Spelling.Quote(_columns[row].Name)} and " +
                $"{Spelling.Quote(_columns[column].Name)}; it holds both triangles, and QUADOBJ one");
        }

        var (bounds, limits) = (_columns.ConvertAll(BoundsOf), _rows.ConvertAll(LimitsOf));
        var quadratic = new QuadraticObjective(q, [.. _columns.Select(column => sign * (column.Cost ?? 0))]);
        return new QuadraticProgram(
            new ShiftedQuadratic(quadratic, -sign * (_negatedConstant ?? 0)),
            Constraints.Linear(_matrix.ToMatrix(_rows.Count, n, 1), [.. limits.Select(pair => pair.Lower)],
                [.. limits.Select(pair => pair.Upper)]))
        {
            IsMaximum = IsMaximum,
            Lower = bounds.Select(pair => pair.Lower).ToArray(),
            Upper = bounds.Select(pair => pair.Upper).ToArray(),
            VariableNames = _columns.ConvertAll(column => column.Name),
            RowNames = _rows.ConvertAll(row => row.Name),
        };
    }

    private static double Limit(double value) => Math.Abs(value) >= Infinite ? value * double.PositiveInfinity : value;

    private (double Lower, double Upper) BoundsOf(MpsColumn column)
    {
        var isOpenBelow = column.Lower is null && column.Upper < 0;
        if (isOpenBelow)
        {
            file.Warn(
                $"the column {Spelling.Quote(column.Name)} has a negative upper bound and no lower one, which was taken as -inf",
                column.Line);
        }

        return Enclosing(
            (column.Lower ?? (isOpenBelow ? double.NegativeInfinity : 0), column.Upper), "column", column.Name, column.Line);
    }

    private (double Lower, double Upper) LimitsOf(MpsRow row)
    {
        var (side, width) = (row.RightSide ?? 0, Math.Abs(row.Range ?? (row.Type == 'E' ? 0 : double.PositiveInfinity)));
        double Away(int sign) => double.IsInfinity(width) ? sign * width : side + (sign * width);
        var isAbove = row.Type == 'G' || (row.Type == 'E' && row.Range > 0);
        return Enclosing(isAbove ? (side, Away(1)) : (Away(-1), side), "row", row.Name, row.Line);
    }

    private (double, double) Enclosing((double Lower, double Upper) limits, string kind, string name, long? line) =>
        Kernels.Box.Encloses(limits.Lower, limits.Upper) ? limits : throw file.Source.Error(
            $"no value lies between the limits {Spelling.Show(limits.Lower)} and {Spelling.Show(limits.Upper)} " +
            $"of the {kind} {Spelling.Quote(name)}",
            line);

    private double Finite(double value) => double.IsFinite(value) ? value : throw file.Error("a coefficient must be finite");

    private int FindRow(string name) =>
        _rowNumbers.TryGetValue(name, out var row) ? row : throw file.Error($"the row {Spelling.Quote(name)} is not in ROWS");

    private int FindColumn(string name) =>
        _columnNumbers.TryGetValue(name, out var column) ? column
            : throw file.Error($"the column {Spelling.Quote(name)} is not in COLUMNS");

    private sealed class MpsRow(string name, char type)
    {
        public double? RightSide, Range;

        public string Name => name;

        public char Type => type;

        public long? Line { get; set; }
    }

    private sealed class MpsColumn(string name)
    {
        public string Name => name;

        public double? Cost { get; set; }

        public double? Lower { get; set; }

        public double Upper { get; set; } = double.PositiveInfinity;

        public long? Line { get; set; }
    }

    /// <summary>A matrix's entries, each cell at most once. Zeros are not stored.</summary>
    private sealed class Cells
    {
        private readonly HashSet<(int, int)> _taken = [];
        private readonly List<int> _rows = [], _columns = [];
        private readonly List<double> _values = [];

        public bool TryAdd(int row, int column, double value)
        {
            if (value != 0)
            {
                _rows.Add(row);
                _columns.Add(column);
                _values.Add(value);
            }

            return _taken.Add((row, column));
        }

        public CsrMatrix ToMatrix(int rows, int columns, double factor) => CsrMatrix.FromTriplets(
            rows, columns, CollectionsMarshal.AsSpan(_rows), CollectionsMarshal.AsSpan(_columns),
            [.. _values.Select(value => factor * value)]);
    }
}
