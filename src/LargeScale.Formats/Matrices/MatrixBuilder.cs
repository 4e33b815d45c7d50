using System.Runtime.CompilerServices;

namespace LargeScale.Formats;

/// <summary>
/// Gathers a file's entries into CSR form. It grows with what was read, not with what the header claims, and stores the mirror
/// images of a symmetric file only in the result.
/// </summary>
internal sealed class MatrixBuilder(TextFile file, MatrixHeader header)
{
    private const int ChunkEntries = 1 << 20;

    private readonly List<ArraySegment<Entry>> _chunks = [];
    private readonly bool _isMirrored = header.Symmetry != Symmetry.General;
    private Entry[] _chunk = [];
    private int _used;

    public static CsrMatrix Read(TextFile file, MatrixHeader header)
    {
        var builder = new MatrixBuilder(file, header);
        new EntryReader(file, header, mayBeInfinite: false).ReadAll(builder.Add);
        return builder.Build();
    }

    private void Add(ReadOnlySpan<Entry> entries)
    {
        if (header.IsArray)
        {
            entries = Array.FindAll(entries.ToArray(), entry => entry.Value != 0);
        }

        if (entries.Length > _chunk.Length - _used)
        {
            _chunks.Add(new(_chunk, 0, _used));
            (_chunk, _used) = (GC.AllocateUninitializedArray<Entry>(Math.Min(header.Count, ChunkEntries)), 0);
        }

        entries.CopyTo(_chunk.AsSpan(_used));
        _used += entries.Length;
    }

    private CsrMatrix Build()
    {
        _chunks.Add(new(_chunk, 0, _used));
        var starts = new int[header.Rows + 1];
        var total = CountRows(starts);
        var columns = GC.AllocateUninitializedArray<int>(total);
        var values = GC.AllocateUninitializedArray<double>(total);
        var shares = total < ChunkEntries ? 1 : Math.Min(ThreadTeam.Threads, 4);
        var repeats = new bool[shares];
        ThreadTeam.For(shares, (share, _) => Scatter(RowsOf(share, shares), starts, columns, values));
        ThreadTeam.For(shares, (share, _) => repeats[share] = SortRows(RowsOf(share, shares), starts, columns, values));
        return repeats.Contains(true)
            ? AddRepeats(starts, columns, values)
            : new(header.Rows, header.Columns, starts, columns, values);
    }

    private (int First, int End) RowsOf(int share, int shares) =>
        ((int)((long)header.Rows * share / shares), (int)((long)header.Rows * (share + 1) / shares));

    /// <summary>Leaves the start of row i at i + 1, where it serves as that row's cursor and ends up as its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountRows(int[] starts)
    {
        foreach (var chunk in _chunks)
        {
            foreach (var entry in chunk.AsSpan())
            {
                starts[entry.Row + 1]++;
                if (_isMirrored && entry.Row != entry.Column)
                {
                    starts[entry.Column + 1]++;
                }
            }
        }

        var total = 0;
        for (var row = 1; row < starts.Length; row++)
        {
            (starts[row], total) = (total, total + starts[row]);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter((int First, int End) rows, int[] starts, int[] columns, double[] values)
    {
        var sign = header.Symmetry == Symmetry.Skew ? -1.0 : 1.0;
        var count = (uint)(rows.End - rows.First);
        foreach (var chunk in _chunks)
        {
            foreach (var entry in chunk.AsSpan())
            {
                if ((uint)(entry.Row - rows.First) < count)
                {
                    var place = starts[entry.Row + 1]++;
                    (columns[place], values[place]) = (entry.Column, entry.Value);
                }

                if (_isMirrored && (uint)(entry.Column - rows.First) < count && entry.Row != entry.Column)
                {
                    var place = starts[entry.Column + 1]++;
                    (columns[place], values[place]) = (entry.Row, sign * entry.Value);
                }
            }
        }
    }

    /// <returns>Whether a cell has more than one entry.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool SortRows((int First, int End) rows, int[] starts, int[] columns, double[] values)
    {
        var repeats = false;
        for (var row = rows.First; row < rows.End; row++)
        {
            var range = starts[row]..starts[row + 1];
            if (!IsIncreasing(columns.AsSpan(range)))
            {
                columns.AsSpan(range).Sort(values.AsSpan(range));
                repeats |= !IsIncreasing(columns.AsSpan(range));
            }
        }

        return repeats;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsIncreasing(ReadOnlySpan<int> columns)
    {
        var next = 1;
        while (next < columns.Length && columns[next - 1] < columns[next])
        {
            next++;
        }

        return next >= columns.Length;
    }

    private CsrMatrix AddRepeats(int[] starts, int[] columns, double[] values)
    {
        RefuseBothTriangles();
        var rows = new int[columns.Length];
        for (var row = 0; row < header.Rows; row++)
        {
            rows.AsSpan(starts[row]..starts[row + 1]).Fill(row);
        }

        file.Warn("some cells have more than one entry; their values were added", line: null);
        return CsrMatrix.FromTriplets(header.Rows, header.Columns, rows, columns, values);
    }

    /// <summary>Adding up a symmetric file that lists both (i, j) and (j, i) would silently double its values.</summary>
    private void RefuseBothTriangles()
    {
        var entries = _chunks.SelectMany(chunk => chunk).Where(entry => _isMirrored && entry.Row != entry.Column);
        var upper = entries.Where(entry => entry.Row < entry.Column).Select(entry => (entry.Column, entry.Row)).ToHashSet();
        foreach (var (row, column, _) in entries.Where(entry => upper.Contains((entry.Row, entry.Column))))
        {
            throw new InputException(
                $"both ({row + 1}, {column + 1}) and its mirror image are listed; store one triangle, or call the matrix general",
                file.Input.Path,
                EntryReader.FindLine(file, entry => entry.Row == row && entry.Column == column));
        }
    }
}
