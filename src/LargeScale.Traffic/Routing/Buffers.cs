using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Arrays that are reused and grow on demand.</summary>
/// <remarks>
/// They grow boldly, so as to leave little garbage. Large ones are pinned and not cleared: the collector then never copies
/// them, and the part that is never written takes no physical memory.
/// </remarks>
internal static class Buffers
{
    private const double Headroom = 2;
    private const int LeastPinnedLength = 1024;

    /// <summary>The first elements of the buffer. If it must grow, only the first <paramref name="keep"/> survive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<T> Grow<T>(ref T[] buffer, int length, int keep = 0)
    {
        if (buffer.Length < length)
        {
            Replace(ref buffer, length, keep);
        }

        return buffer.AsSpan(0, length);
    }

    /// <summary>Grows a buffer at once to what it is likely to need, which leaves no trail of outgrown ones.</summary>
    public static void Reserve<T>(ref T[] buffer, long length, int keep)
    {
        if (buffer.Length < length)
        {
            Replace(ref buffer, length, keep);
        }
    }

    public static Span<T> Cleared<T>(ref T[] buffer, int length)
    {
        var span = Grow(ref buffer, length);
        span.Clear();
        return span;
    }

    private static void Replace<T>(ref T[] buffer, long length, int keep)
    {
        var capacity = (int)Math.Min(Headroom * length, Array.MaxLength);
        var larger = GC.AllocateUninitializedArray<T>(capacity, pinned: capacity >= LeastPinnedLength);
        Array.Copy(buffer, larger, keep);
        buffer = larger;
    }
}
