using System.Runtime.CompilerServices;
using LargeScale.Kernels;
using LargeScale.Sparse;

namespace LargeScale.Sweeps;

/// <summary>
/// An order for forward sweeps that threads can share on any matrix. With locality it is <see cref="SweepOrder"/>. In a scattered
/// matrix all blocks are coupled, but few rows are coupled to their own window of rows. So the windows go in turn, and in each
/// the others go at once, and then those few.
/// </summary>
internal sealed class GaussSeidelOrder
{
    /// <summary>With this many windows, a row of d entries is tied to its own with probability d/128.</summary>
    private const int Windows = 128;

    /// <summary>Threads take a window's rows in pieces of this many.</summary>
    private const int Piece = 256;

    private readonly SweepOrder? _coloured;
    private readonly bool[] _isTied = [];
    private readonly double[] _sums = [];
    private readonly int _window;

    public GaussSeidelOrder(CsrMatrix matrix)
    {
        if (!matrix.IsScattered)
        {
            _coloured = new SweepOrder(matrix);
            return;
        }

        _window = ((matrix.Rows / Windows / Piece) + 1) * Piece;
        (_isTied, _sums) = (new bool[matrix.Rows], new double[_window / Piece]);
        ThreadTeam.For(Windows, (window, _) => FindTies(matrix.View, window));
    }

    /// <summary>Applies an operation to each row in turn, and returns its sum.</summary>
    public double Sweep<T>(Space space, in CsrView matrix, in T operation)
        where T : struct, IRowOperation, allows ref struct
    {
        if (_coloured is not null)
        {
            return space.Total(_coloured.Sweep(matrix, operation, isBackward: false));
        }

        var loop = new Loop<T> { Matrix = matrix, Operation = operation, IsTied = _isTied, Sums = _sums };
        double total = 0;
        for (; loop.Start < matrix.Rows; loop.Start = loop.End)
        {
            loop.End = (int)Math.Min((long)loop.Start + _window, matrix.Rows);
            int pieces = ((loop.End - loop.Start - 1) / Piece) + 1;
            ThreadTeam.For(pieces, loop);
            total += loop.RunTied() + RowSweep.AddInOrder(_sums.AsSpan(0, pieces));
        }

        return space.Total(total);
    }

    /// <summary>Of two rows that are coupled within a window, the later one waits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindTies(CsrView matrix, int window)
    {
        int start = (int)Math.Min((long)window * _window, matrix.Rows), length = Math.Min(_window, matrix.Rows - start);
        for (int row = start; row < start + length; row++)
        {
            foreach (int column in matrix.ColumnsOf(row))
            {
                if ((uint)(column == row ? -1 : column - start) < (uint)length)
                {
                    _isTied[Math.Max(row, column)] = true;
                }
            }
        }
    }

    private ref struct Loop<T> : IParallelLoop
        where T : struct, IRowOperation, allows ref struct
    {
        public CsrView Matrix;
        public T Operation;
        public ReadOnlySpan<bool> IsTied;
        public Span<double> Sums;
        public int Start, End;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int index, int worker)
        {
            CsrView matrix = Matrix.Specialised(isScattered: true, isBackward: false);
            ReadOnlySpan<bool> isTied = IsTied;
            T operation = Operation;
            double sum = 0;
            for (int row = Start + (index * Piece), end = Math.Min(row + Piece, End); row < end; row++)
            {
                sum += isTied.At(row) ? 0 : operation.Apply(matrix, row);
            }

            Sums[index] = sum;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly double RunTied()
        {
            CsrView matrix = Matrix.Specialised(isScattered: false, isBackward: false);
            T operation = Operation;
            double sum = 0;
            for (int row = Start; IsTied[row..End].IndexOf(true) is int skipped and >= 0; row++)
            {
                sum += operation.Apply(matrix, row += skipped);
            }

            return sum;
        }
    }
}
