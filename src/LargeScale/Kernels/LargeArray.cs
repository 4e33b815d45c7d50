using System.Runtime.InteropServices;

namespace LargeScale.Kernels;

/// <summary>
/// Allocates the solver's big arrays. On Linux it asks for huge pages, as NumPy does: first touching an array in 4 kB
/// pages costs more than ten passes over it, and scattered reads miss the TLB.
/// </summary>
internal static partial class LargeArray
{
    private const long LeastBytes = 1 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>An array whose contents are undefined.</summary>
    public static T[] Allocate<T>(int length)
        where T : unmanaged => InHugePages(GC.AllocateUninitializedArray<T>(length));

    public static T[] Zeros<T>(int length)
        where T : unmanaged => InHugePages(new T[length]);

    public static double[] Copy(ReadOnlySpan<double> source)
    {
        double[] copy = Allocate<double>(source.Length);
        VectorKernels.Copy(source, copy);
        return copy;
    }

    public static int[] Copy(ReadOnlySpan<int> source)
    {
        int[] copy = Allocate<int>(source.Length);
        source.CopyTo(copy);
        return copy;
    }

    private static unsafe T[] InHugePages<T>(T[] array)
        where T : unmanaged
    {
        long bytes = (long)array.Length * sizeof(T);
        if (OperatingSystem.IsLinux() && bytes >= LeastBytes)
        {
            fixed (T* first = array)
            {
                // It is only advice, so a refusal is of no account.
                long start = (long)first & -Environment.SystemPageSize;
                _ = Advise((nint)start, (nuint)((long)first + bytes - start), AdviseHugePages);
            }
        }

        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint length, int advice);
}
