using LargeScale.Kernels;

namespace LargeScale.Formats;

/// <summary>Three columns of numbers, taken as row, column and value.</summary>
internal sealed class Triplets
{
    private readonly NumberRows _table;
    private readonly Source _source;
    private readonly IndexRange _rows = new("row");
    private readonly IndexRange _columns = new("column");

    public Triplets(NumberRows table, Source source)
    {
        (_table, _source) = (table, source);
        for (var entry = 0; entry < table.Count && Fault is null; entry++)
        {
            Fault = Note(_rows, entry, 0) ?? Note(_columns, entry, 1);
        }
    }

    /// <summary>Why the first two columns are not indices, if they are not.</summary>
    public InputException? Fault { get; }

    /// <summary>Whether the first line gives the size and counts the others, as in a Matrix Market file.</summary>
    public bool StartsWithSize =>
        _table.Count > 1 && _table[0, 2] == _table.Count - 1 && _table[0, 0] == _rows.Highest && _table[0, 1] == _columns.Highest;

    public bool Fits(int? rows, int? columns)
    {
        var indexBase = (_rows.LineOfZero ?? _columns.LineOfZero) is null ? 1 : 0;
        return !(_rows.LeastSize(indexBase) > rows || _columns.LeastSize(indexBase) > columns);
    }

    public MatrixFile Build(MatrixRule rule)
    {
        var shape = Fault is null ? OpenShape.OfTriplets(_source, rule, _table.Count, _rows, _columns) : throw Fault;
        var (rows, columns) = (LargeArray.Allocate<int>(_table.Count), LargeArray.Allocate<int>(_table.Count));
        var values = LargeArray.Allocate<double>(_table.Count);
        for (var entry = 0; entry < values.Length; entry++)
        {
            rows[entry] = (int)_table[entry, 0] - shape.IndexBase;
            columns[entry] = (int)_table[entry, 1] - shape.IndexBase;
            values[entry] = _table[entry, 2];
        }

        return new MatrixFile(CsrBuilder.FromTriplets(shape.Rows, shape.Columns, rows, columns, values, _source), _source)
        {
            IsCsv = true,
            UsesIndexBase = true,
            FindLine = (row, column) => _table.Lines.Span[Enumerable.Range(0, rows.Length).First(
                entry => (rows[entry], columns[entry]) == (row, column) || (columns[entry], rows[entry]) == (row, column))],
        };
    }

    private InputException? Note(IndexRange range, int entry, int field)
    {
        var (index, line) = (_table[entry, field], _table.Lines.Span[entry]);
        if (!double.IsInteger(index) || index is < 0 or > Limits.Entries)
        {
            return new Place(_source.Path, line, _table.Columns[field] + 1).Error(
                $"{range.Name} index {Spelling.Show(index)} must be a whole number from 0 to {Limits.Entries}");
        }

        range.Note((int)index, line);
        return null;
    }
}
