using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Sparse;

/// <summary>Computes the rows of a new matrix, each on its own.</summary>
internal interface IRowSource
{
    /// <returns>An accumulator that belongs to <paramref name="worker"/> and holds the row.</returns>
    RowAccumulator Compute(int row, int worker);
}

/// <summary>
/// Assembles a matrix whose rows have unknown lengths. Threads compute a wave of blocks into small pieces that stay in
/// the cache, and then copy them to where they turn out to belong.
/// </summary>
internal sealed class RowByRow
{
    private readonly IRowSource _source;
    private readonly Blocks _blocks;
    private readonly Piece[] _pieces = new Piece[4 * ThreadTeam.Threads];
    private readonly int[] _starts;
    private int[] _columns = [];
    private double[] _values = [];
    private int _entries;

    private RowByRow(IRowSource source, Blocks blocks, int rows)
    {
        (_source, _blocks, _starts) = (source, blocks, LargeArray.Allocate<int>(rows + 1));
        _starts[0] = 0;
    }

    /// <returns>Null if the matrix would have too many entries, or if the work may not go on.</returns>
    public static CsrMatrix? Assemble(
        IRowSource source, Blocks blocks, int rows, int columns, long mostEntries, Func<bool> mayContinue)
    {
        var matrix = new RowByRow(source, blocks, rows);
        for (int first = 0; first < blocks.Count; first += matrix._pieces.Length)
        {
            if (!mayContinue() || !matrix.TryAddWave(first, (int)Math.Min(mostEntries, Array.MaxLength)))
            {
                return null;
            }
        }

        return new CsrMatrix(
            columns, matrix._starts, matrix._columns.AsMemory(0, matrix._entries), matrix._values.AsMemory(0, matrix._entries));
    }

    private static T[] Grown<T>(T[] array, int used, int capacity)
        where T : unmanaged
    {
        T[] grown = LargeArray.Allocate<T>(capacity);
        array.AsSpan(0, used).CopyTo(grown);
        return grown;
    }

    private bool TryAddWave(int first, int mostEntries)
    {
        int count = Math.Min(_pieces.Length, _blocks.Count - first);
        ThreadTeam.For(count, (index, worker) => Compute(first + index, worker, ref _pieces[index]));

        long entries = _entries;
        foreach (ref Piece piece in _pieces.AsSpan(0, count))
        {
            piece.Offset = (int)entries;
            entries += piece.Count;
        }

        if (entries > mostEntries)
        {
            return false;
        }

        if (entries > _columns.Length)
        {
            // Spare room costs no memory until it is touched.
            int capacity = (int)Math.Min(mostEntries, entries * 3 * _blocks.Count / (2 * (first + count)));
            (_columns, _values) = (Grown(_columns, _entries, capacity), Grown(_values, _entries, capacity));
        }

        ThreadTeam.For(count, (index, _) => Place(first + index, _pieces[index]));
        _entries = (int)entries;
        return true;
    }

    /// <summary>Leaves each row's end in the starts, counted from the start of the piece.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compute(int block, int worker, ref Piece piece)
    {
        (int[] columns, double[] values, int count) = (piece.Columns ?? [], piece.Values ?? [], 0);
        for (int row = _blocks.Start(block), end = _blocks.End(block); row < end; row++)
        {
            RowAccumulator entries = _source.Compute(row, worker);
            ReadOnlySpan<int> rowColumns = entries.Columns;
            ReadOnlySpan<double> rowValues = entries.Values;
            if (count + rowColumns.Length > columns.Length)
            {
                int capacity = Math.Max(2 * (count + rowColumns.Length), 4 * _blocks.Size);
                (columns, values) = (Grown(columns, count, capacity), Grown(values, count, capacity));
            }

            for (int k = 0; k < rowColumns.Length; k++, count++)
            {
                (columns[count], values[count]) = (rowColumns[k], rowValues[k]);
            }

            _starts[row + 1] = count;
        }

        (piece.Columns, piece.Values, piece.Count) = (columns, values, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(int block, in Piece piece)
    {
        piece.Columns.AsSpan(0, piece.Count).CopyTo(_columns.AsSpan(piece.Offset));
        piece.Values.AsSpan(0, piece.Count).CopyTo(_values.AsSpan(piece.Offset));
        foreach (ref int end in _starts.AsSpan((_blocks.Start(block) + 1)..(_blocks.End(block) + 1)))
        {
            end += piece.Offset;
        }
    }

    private struct Piece
    {
        public int[]? Columns;
        public double[]? Values;
        public int Count, Offset;
    }
}
