using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LargeScale.Benchmarks.Harness;
using LargeScale.Kernels;

namespace LargeScale.Benchmarks.Kernels;

/// <summary>STREAM's triad, a = b + 3c, vectorised and threaded: the measure of memory bandwidth.</summary>
internal sealed class Triad(int length)
{
    public static readonly MemoryTraffic Traffic = new(Reads: 2, Writes: 1);

    private const int BlockLength = 1 << 16;

    // Allocated as the solver's vectors are, and filled, because untouched pages all map to one page of zeros.
    private readonly double[] _a = Filled(length, 0.5), _b = Filled(length, 1), _c = Filled(length, 2);

    public void Run() => ThreadTeam.For((length + BlockLength - 1) / BlockLength, new Loop(_a, _b, _c));

    /// <summary>The bytes a second of one pass.</summary>
    public double MeasureBandwidth()
    {
        _a[0] = _a[^1] = 0;
        double seconds = Timing.Seconds(Run);
        WrongAnswerException.ThrowUnless(_a[0] == 7 && _a[^1] == 7, "the triad loop skipped entries");
        return Traffic.Bytes * length / seconds;
    }

    private static double[] Filled(int length, double value)
    {
        double[] values = LargeArray.Allocate<double>(length);
        Array.Fill(values, value);
        return values;
    }

    private readonly struct Loop(double[] a, double[] b, double[] c) : IParallelLoop
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int index, int worker)
        {
            int start = index * BlockLength, end = Math.Min(start + BlockLength, a.Length);
            Span<Vector<double>> sums = Vectors(a, start, end), left = Vectors(b, start, end), right = Vectors(c, start, end);
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] = left[i] + (3 * right[i]);
            }

            for (int i = start + (sums.Length * Vector<double>.Count); i < end; i++)
            {
                a[i] = b[i] + (3 * c[i]);
            }
        }

        private static Span<Vector<double>> Vectors(double[] values, int start, int end) =>
            MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan(start..end));
    }
}
