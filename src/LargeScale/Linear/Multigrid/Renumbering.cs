using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Multigrid;

/// <summary>
/// A breadth-first numbering for a mesh whose own has no locality. Neighbours become close in memory, blocks of rows
/// touch few other blocks, so that threads can share a sweep, and aggregates come out compact.
/// </summary>
internal sealed class Renumbering
{
    private const int Samples = 256;

    /// <summary>For each new number, the old one.</summary>
    private readonly int[] _old;

    /// <summary>For each old number, the new one.</summary>
    private readonly int[] _new;

    private Renumbering(CsrMatrix matrix)
    {
        (_old, _new) = (LargeArray.Allocate<int>(matrix.Rows), LargeArray.Allocate<int>(matrix.Rows));
        Matrix = Renumber(matrix.View);
    }

    /// <summary>The matrix in the new numbering.</summary>
    public CsrMatrix Matrix { get; }

    /// <summary>Null if the matrix is small, or if nearly all of its rows stay close to the diagonal.</summary>
    public static Renumbering? IfNeeded(CsrMatrix matrix)
    {
        if (matrix.NonZeros < 16 * Blocks.LeastWork)
        {
            return null;
        }

        int farRows = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            int row = (int)((sample + (sample * 0.618 % 1)) * matrix.Rows / Samples), reach = 0;
            foreach (int column in matrix.View.ColumnsOf(row))
            {
                reach = Math.Max(reach, Math.Abs(column - row));
            }

            farRows += reach > matrix.Rows / 8 ? 1 : 0;
        }

        return farRows > Samples / 8 ? new Renumbering(matrix) : null;
    }

    /// <summary>Copies a vector into the new numbering.</summary>
    public Span<T> Import<T>(ReadOnlySpan<T> values, Scratch<T> destination)
        where T : unmanaged => Gather(values, _old, destination.Resize(values.Length));

    /// <summary>Copies a vector back into the old numbering.</summary>
    public void Export(ReadOnlySpan<double> values, Span<double> destination) => Gather(values, _new, destination);

    private static Span<T> Gather<T>(ReadOnlySpan<T> source, int[] indices, Span<T> destination)
    {
        var blocks = new Blocks(indices.Length, indices.Length);
        var loop = new GatherLoop<T> { Blocks = blocks, Source = source, Indices = indices, Result = destination };
        ThreadTeam.For(blocks.Count, loop);
        return destination;
    }

    /// <summary>The search visits rows in their new order, so it writes the new matrix as it goes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CsrMatrix Renumber(CsrView matrix)
    {
        int[] starts = LargeArray.Allocate<int>(matrix.Rows + 1), columns = LargeArray.Allocate<int>(matrix.Columns.Length);
        double[] values = LargeArray.Allocate<double>(columns.Length);
        Array.Fill(_new, -1);
        int numbered = 0, entries = starts[0] = 0;
        for (int row = 0, root = 0; row < matrix.Rows; row++)
        {
            if (row == numbered)
            {
                root = Array.IndexOf(_new, -1, root);
                (_old[row], _new[root]) = (root, numbered++);
            }

            if (row + 8 < numbered)
            {
                matrix.PrefetchRow(_old[row + 8]);
            }

            matrix.ValuesOf(_old[row]).CopyTo(values.AsSpan(entries));
            foreach (int column in matrix.ColumnsOf(_old[row]))
            {
                if (_new[column] < 0)
                {
                    (_old[numbered], _new[column]) = (column, numbered);
                    numbered++;
                }

                columns[entries++] = _new[column];
            }

            starts[row + 1] = entries;
        }

        return new CsrMatrix(matrix.Rows, starts, columns, values);
    }

    private ref struct GatherLoop<T> : IParallelLoop
    {
        public Blocks Blocks;
        public ReadOnlySpan<T> Source;
        public int[] Indices;
        public Span<T> Result;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int index, int worker)
        {
            for (int i = Blocks.Start(index), end = Blocks.End(index); i < end; i++)
            {
                Result[i] = Source[Indices[i]];
            }
        }
    }
}
