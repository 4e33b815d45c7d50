using System.Numerics;
using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>What a vector kernel does at one vector's worth of positions.</summary>
internal interface IVectorOperation
{
    void Apply<TLanes>(TLanes at, ref Accumulators sums)
        where TLanes : struct, ILanes;
}

/// <summary>Five running sums and two running maxima. Those that an operation leaves alone cost nothing.</summary>
internal struct Accumulators
{
    public Vector<double> A, B, C, D, E, Largest, OtherLargest;
}

/// <summary><see cref="Accumulators"/> reduced to numbers.</summary>
internal readonly record struct Totals(double A, double B, double C, double D, double E, double Largest, double OtherLargest)
{
    public Totals Plus(in Totals other) => new(
        A + other.A, B + other.B, C + other.C, D + other.D, E + other.E,
        Math.Max(Largest, other.Largest), Math.Max(OtherLargest, other.OtherLargest));
}

/// <summary>The one traversal of dense vectors: blocked, threaded and reduced in a fixed order.</summary>
internal static class VectorSweep
{
    /// <summary>Every span in <paramref name="operation"/> must hold <paramref name="length"/> entries.</summary>
    public static void Run<T>(int length, in T operation)
        where T : struct, IVectorOperation, allows ref struct => SumLocally(length, operation);

    /// <summary>The same, with this machine's share of the sums. <see cref="Space"/> makes totals of them.</summary>
    public static Totals SumLocally<T>(int length, in T operation)
        where T : struct, IVectorOperation, allows ref struct
    {
        if (length < Blocks.LeastWork * 2)
        {
            return RunRange(operation, 0, length);
        }

        var blocks = new Blocks(length, length);
        Span<Totals> parts = stackalloc Totals[blocks.Count];
        ThreadTeam.For(blocks.Count, new Loop<T> { Operation = operation, Blocks = blocks, Parts = parts });

        Totals totals = default;
        foreach (ref readonly Totals part in parts)
        {
            totals = totals.Plus(part);
        }

        return totals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Totals RunRange<T>(in T operation, int start, int end)
        where T : struct, IVectorOperation, allows ref struct
    {
        // A local copy lives in registers.
        T local = operation;
        Accumulators sums = default;
        int tail = end - ((end - start) % Vector<double>.Count);
        for (nuint offset = (uint)start; offset < (uint)tail; offset += (uint)Vector<double>.Count)
        {
            local.Apply(new FullLanes(offset), ref sums);
        }

        // Passing the struct itself would keep it in memory throughout the loop.
        Totals body = Reduce(sums.A, sums.B, sums.C, sums.D, sums.E, sums.Largest, sums.OtherLargest);
        return tail < end ? body.Plus(RunTail(operation, new TailLanes(tail, end - tail))) : body;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Totals RunTail<T>(T operation, TailLanes tail)
        where T : struct, IVectorOperation, allows ref struct
    {
        Accumulators sums = default;
        operation.Apply(tail, ref sums);
        return Reduce(sums.A, sums.B, sums.C, sums.D, sums.E, sums.Largest, sums.OtherLargest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Totals Reduce(
        Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d, Vector<double> e,
        Vector<double> largest, Vector<double> otherLargest) =>
        new(Vector.Sum(a), Vector.Sum(b), Vector.Sum(c), Vector.Sum(d), Vector.Sum(e), Max(largest), Max(otherLargest));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Max(Vector<double> maxima)
    {
        double largest = 0;
        for (int lane = 0; maxima != Vector<double>.Zero && lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, maxima[lane]);
        }

        return largest;
    }

    private ref struct Loop<T> : IParallelLoop
        where T : struct, IVectorOperation, allows ref struct
    {
        public T Operation;
        public Blocks Blocks;
        public Span<Totals> Parts;

        public readonly void Run(int index, int worker) =>
            Parts[index] = RunRange(Operation, Blocks.Start(index), Blocks.End(index));
    }
}
