using System.Runtime.CompilerServices;

namespace LargeScale.Sparse;

/// <summary>Judges from samples whether a matrix's products find their operand in the cache.</summary>
internal static class Locality
{
    /// <summary>An operand this short stays in the second-level cache however it is read.</summary>
    private const int CachedColumns = 1 << 16;

    private const int Samples = 8;
    private const int SampleLength = 1024;

    /// <summary>Whether runs of entries touch a new cache line more often than not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool IsScattered(int columns, ReadOnlySpan<int> columnIndices)
    {
        if (columns <= CachedColumns || columnIndices.Length < Samples * SampleLength)
        {
            return false;
        }

        Span<int> cache = stackalloc int[1024];
        cache.Fill(-1);
        int misses = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            foreach (int column in columnIndices.Slice(columnIndices.Length / Samples * sample, SampleLength))
            {
                int line = column >> 3;
                misses += cache[line & 1023] == line ? 0 : 1;
                cache[line & 1023] = line;
            }
        }

        return misses > Samples * SampleLength / 2;
    }
}
