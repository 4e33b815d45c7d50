using LargeScale.Benchmarks.Harness;
using LargeScale.Benchmarks.Quadratics;
using LargeScale.Kernels;

namespace LargeScale.Benchmarks.Kernels;

/// <summary>Each kernel's bandwidth, out of cache, as a share of the triad loop's.</summary>
internal static class BandwidthSuite
{
    /// <summary>256 MB for each vector, and less in a run below the default size.</summary>
    public static int OutOfCacheLength(Settings settings) => 32 * Math.Min(settings.Size, 1_000_000);

    public static void Run(Bench bench)
    {
        int length = OutOfCacheLength(bench.Settings), gridRows = length / 4, networkRows = length / 8;
        bench.Table(
            "Kernels against the triad loop",
            $"Vectors of {length:N0} entries, and matrices of about {gridRows:N0} (torsion) and {networkRows:N0} (network) rows. "
            + "Passes of the kernel and of the triad loop alternate, and the best of 5 of each counts. Bytes are for an entry or "
            + "a row, as STREAM counts them. \"With fills\" also counts, on both sides, a read of each line only written.",
            "Kernel", "Bytes", "Threads", "Bandwidth", "Triad", "Share", "With fills");
        var triad = new Triad(length);
        MeasureAll(bench, KernelList.Dense, length, triad);
        foreach ((string kind, int rows) in (ReadOnlySpan<(string, int)>)[("torsion", gridRows), ("network", networkRows)])
        {
            CsrMatrix matrix = InLargeArrays(Catalogue.Create(kind, rows).Q);
            MeasureAll(bench, KernelList.Sparse(kind, matrix), matrix.Rows, triad);
        }
    }

    /// <summary>The same page size for the matrix as for the vectors and the triad loop.</summary>
    private static CsrMatrix InLargeArrays(CsrMatrix a) =>
        new(a.Rows, a.Columns, Copy(a.RowStarts), Copy(a.ColumnIndices), LargeArray.Copy(a.Values));

    private static int[] Copy(ReadOnlySpan<int> source)
    {
        int[] copy = LargeArray.Allocate<int>(source.Length);
        source.CopyTo(copy);
        return copy;
    }

    private static void MeasureAll(Bench bench, IReadOnlyList<Kernel> kernels, int length, Triad triad)
    {
        Operands? operands = null;
        foreach (Kernel kernel in kernels)
        {
            bench.Case(kernel.Name, () =>
            {
                (operands ??= new Operands(length)).Check(kernel);
                foreach (int threads in bench.Settings.ThreadCounts)
                {
                    bench.Row(Measure(kernel, operands, triad, threads));
                }
            });
        }
    }

    private static string[] Measure(Kernel kernel, Operands operands, Triad triad, int threads)
    {
        using ThreadLimit team = ThreadTeam.Limit(threads);
        double bytes = kernel.Traffic.Bytes * operands.X.Length;
        var passes = Timing.Repeat(() => (Triad: triad.MeasureBandwidth(), Seconds: Timing.Seconds(() => kernel.Fast(operands))));
        (double bandwidth, double limit) = (bytes / passes.Min(pass => pass.Seconds), passes.Max(pass => pass.Triad));
        return
        [
            kernel.Name,
            $"{kernel.Traffic.Bytes:0.#}",
            $"{threads}",
            Show.Rate(bandwidth),
            Show.Rate(limit),
            Show.Percent(bandwidth / limit),
            Show.Percent(bandwidth * kernel.Traffic.FillFactor / (limit * Triad.Traffic.FillFactor)),
        ];
    }
}
