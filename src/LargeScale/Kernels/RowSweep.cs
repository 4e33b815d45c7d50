using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>What a sparse kernel does for one row.</summary>
internal interface IRowOperation
{
    /// <returns>The row's share of the kernel's sum.</returns>
    double Apply(in CsrView matrix, int row);
}

/// <summary>The one traversal of a matrix by rows: blocked, threaded and reduced in a fixed order.</summary>
internal static class RowSweep
{
    public static void Run<T>(in CsrView matrix, in T operation)
        where T : struct, IRowOperation, allows ref struct => SumLocally(matrix, operation);

    /// <summary>The same, with this machine's share of the sum. <see cref="Space"/> makes a total of it.</summary>
    public static double SumLocally<T>(in CsrView matrix, in T operation)
        where T : struct, IRowOperation, allows ref struct
    {
        Blocks blocks = matrix.RowBlocks;
        Span<double> sums = stackalloc double[blocks.Count];
        ThreadTeam.For(blocks.Count, new Loop<T> { Matrix = matrix, Operation = operation, Blocks = blocks, Sums = sums });

        return AddInOrder(sums);
    }

    public static double AddInOrder(ReadOnlySpan<double> sums)
    {
        double total = 0;
        foreach (double sum in sums)
        {
            total += sum;
        }

        return total;
    }

    private ref struct Loop<T> : IParallelLoop
        where T : struct, IRowOperation, allows ref struct
    {
        public CsrView Matrix;
        public T Operation;
        public Blocks Blocks;
        public Span<double> Sums;

        public readonly void Run(int index, int worker) => Sums[index] = Matrix.IsScattered ? Scattered(index) : Local(index);

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private readonly double Scattered(int block) => Sum(Matrix.Specialised(isScattered: true, isBackward: false), block);

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private readonly double Local(int block) => Sum(Matrix.Specialised(isScattered: false, isBackward: false), block);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly double Sum(CsrView matrix, int block)
        {
            // A local copy lives in registers.
            T operation = Operation;
            double sum = 0;
            for (int row = Blocks.Start(block), end = Blocks.End(block); row < end; row++)
            {
                sum += operation.Apply(matrix, row);
            }

            return sum;
        }
    }
}
