namespace LargeScale.Formats;

/// <summary>
/// Settles the index base and the size of a matrix whose file only lists entries, and warns of whatever it had to assume.
/// </summary>
internal sealed class OpenShape
{
    private readonly Source _source;
    private readonly int _entries;
    private readonly List<(string Text, string Option)> _assumptions = [];

    /// <param name="source">The file.</param>
    /// <param name="entries">How many entries it has.</param>
    /// <param name="statedBase">The base that the options or the file give.</param>
    /// <param name="axes">Each kind of index, with the size that options or other inputs give it.</param>
    private OpenShape(Source source, int entries, int? statedBase, params (IndexRange Range, int? Size)[] axes)
    {
        (_source, _entries) = (source, entries);
        var lineOfZero = axes.Min(axis => axis.Range.LineOfZero);
        if (statedBase == 1 && lineOfZero is not null)
        {
            throw source.Error("an index is 0, but they are said to count from 1; give --index-base 0", lineOfZero);
        }

        IndexBase = statedBase ?? (lineOfZero is null ? 1 : 0);

        // An index that equals the size cannot count from 0.
        if (statedBase is null && lineOfZero is null && !axes.Any(axis => axis.Range.Highest == axis.Size))
        {
            _assumptions.Add(("indices count from 1, since none is 0", "--index-base"));
        }
    }

    public int IndexBase { get; }

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>For a file with a line for every row.</summary>
    public static OpenShape OfRows(Source source, MatrixRule rule, int entries, int rows, IndexRange columns, int? statedBase)
    {
        var size = rule.IsQuadratic ? rows : rule.FindColumns();
        var shape = new OpenShape(source, entries, rule.Options.IndexBase ?? statedBase, (columns, size)) { Rows = rows };
        shape.Columns = rule.IsQuadratic
            ? Math.Max(rows, columns.LeastSize(shape.IndexBase))
            : shape.Settle(columns, size, isStated: rule.StatedColumns is not null);
        return shape.WarnOfAssumptions();
    }

    public static OpenShape OfTriplets(Source source, MatrixRule rule, int entries, IndexRange rows, IndexRange columns)
    {
        var (rowCount, columnCount) = (rule.FindRows(), rule.FindColumns());
        var shape = new OpenShape(source, entries, rule.Options.IndexBase, (rows, rowCount), (columns, columnCount));
        var longer = rule.IsQuadratic && columns.Highest > rows.Highest ? columns : rows;
        shape.Rows = shape.Settle(longer, rowCount, isStated: rule.StatedRows is not null);
        shape.Columns = rule.IsQuadratic ? shape.Rows : shape.Settle(columns, columnCount, rule.StatedColumns is not null);
        return shape.WarnOfAssumptions();
    }

    /// <summary>An input that is too short is left to be refused where it is read, with its own name and line.</summary>
    private int Settle(IndexRange range, int? known, bool isStated)
    {
        var (least, name) = (range.LeastSize(IndexBase), range.Name);
        if (isStated && known < least)
        {
            throw _source.Error(
                $"{name} index {range.Highest} is out of range: there are {known} {name}s, counted from {IndexBase}",
                range.LineOfHighest);
        }

        if (known is null)
        {
            _assumptions.Add(($"no empty {name}s follow the last one that has an entry", $"--{name}s"));
        }
        else if (known > least && !isStated)
        {
            _assumptions.Add(($"{known - least} empty {name}s follow, to fit the other inputs", $"--{name}s"));
        }

        return known > Limits.Entries ? throw _source.Error($"{known} {name}s are above the limit of {Limits.Entries}")
            : known >= least ? known.Value
            : Limits.FindDimensionFault(least, _entries) is { } fault
            ? throw _source.Error($"{name} index {range.Highest} makes {fault}", range.LineOfHighest)
            : least;
    }

    private OpenShape WarnOfAssumptions()
    {
        if (_assumptions.Count > 0)
        {
            var assumed = string.Join(", and that ", _assumptions.Select(assumption => assumption.Text));
            var options = string.Join(" and ", _assumptions.Select(assumption => assumption.Option));
            _source.Warn($"read as {Rows} x {Columns}, assuming that {assumed}; settle this with {options}");
        }

        return this;
    }
}
