namespace LargeScale.Traffic;

/// <summary>Arrays that are reused and grow on demand.</summary>
internal static class Buffers
{
    /// <summary>The first elements of the buffer. If it must grow, only the first <paramref name="keep"/> survive.</summary>
    public static Span<T> Grow<T>(ref T[] buffer, int length, int keep = 0)
    {
        if (buffer.Length < length)
        {
            var larger = GC.AllocateUninitializedArray<T>((int)Math.Min(length + (length / 2L), Array.MaxLength));
            buffer.AsSpan(0, keep).CopyTo(larger);
            buffer = larger;
        }

        return buffer.AsSpan(0, length);
    }

    public static Span<T> Cleared<T>(ref T[] buffer, int length)
    {
        var span = Grow(ref buffer, length);
        span.Clear();
        return span;
    }
}
