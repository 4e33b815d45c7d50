using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>
/// An order for Gauss-Seidel sweeps that threads can share. Blocks of rows are coloured so that no two of a colour are
/// coupled; a sweep does the colours in turn, and has the same bits however the blocks are shared out.
/// </summary>
internal sealed class SweepOrder
{
    /// <summary>A set of blocks is one 64-bit word.</summary>
    private const int MostBlocks = 64;

    private readonly int[][] _colours;

    /// <param name="matrix">A matrix with a symmetric pattern.</param>
    public SweepOrder(CsrMatrix matrix)
    {
        Blocks blocks = Blocks = new Blocks(matrix.Rows, Math.Min(matrix.NonZeros / 2, MostBlocks * Blocks.LeastWork));
        ulong[] coupled = new ulong[blocks.Count];
        ThreadTeam.For(blocks.Count, (block, _) => coupled[block] = CoupledBlocks(matrix.View, blocks, block));

        List<List<int>> colours = [];
        for (int block = 0; block < blocks.Count; block++)
        {
            List<int>? colour = colours.Find(members => !members.Exists(other => Couples(block, other) || Couples(other, block)));
            if (colour is null)
            {
                colours.Add(colour = []);
            }

            colour.Add(block);
        }

        _colours = [.. colours.ConvertAll(members => members.ToArray())];

        bool Couples(int block, int other) => ((coupled[block] >> other) & 1) != 0;
    }

    private Blocks Blocks { get; }

    /// <summary>Applies an operation to each row in turn. A backward sweep is the exact reverse of a forward one.</summary>
    public void Sweep<T>(in CsrView matrix, in T operation, bool isBackward)
        where T : struct, IRowOperation, allows ref struct
    {
        for (int turn = 0; turn < _colours.Length; turn++)
        {
            int[] members = _colours[isBackward ? _colours.Length - 1 - turn : turn];
            ThreadTeam.For(
                members.Length,
                new Loop<T> { Matrix = matrix, Operation = operation, Blocks = Blocks, Members = members, IsBackward = isBackward });
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong CoupledBlocks(CsrView matrix, Blocks blocks, int block)
    {
        int start = blocks.Start(block), end = blocks.End(block);
        ulong coupled = 0;
        foreach (int column in matrix.Columns[matrix.Starts[start]..matrix.Starts[end]])
        {
            if ((uint)(column - start) >= (uint)(end - start))
            {
                coupled |= 1UL << (column / blocks.Size);
            }
        }

        return coupled;
    }

    private ref struct Loop<T> : IParallelLoop
        where T : struct, IRowOperation, allows ref struct
    {
        /// <summary>
        /// A row usually depends on the one before it and would wait for that result. So each run of this many rows is
        /// done in two passes, the even rows and then the odd ones.
        /// </summary>
        private const int RunLength = 256;

        public CsrView Matrix;
        public T Operation;
        public Blocks Blocks;
        public ReadOnlySpan<int> Members;
        public bool IsBackward;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int index, int worker)
        {
            CsrView matrix = Matrix;
            T operation = Operation;
            int start = Blocks.Start(Members[index]), end = Blocks.End(Members[index]);
            int passes = 2 * ((end - start + RunLength - 1) / RunLength), stride = IsBackward ? -2 : 2;
            for (int turn = 0; turn < passes; turn++)
            {
                int pass = IsBackward ? passes - 1 - turn : turn, first = start + (pass / 2 * RunLength) + (pass & 1);
                int count = (Math.Min(RunLength - (pass & 1), end - first) + 1) / 2;
                for (int row = IsBackward ? first + (2 * (count - 1)) : first; count > 0; count--, row += stride)
                {
                    operation.Apply(matrix, row);
                }
            }
        }
    }
}
