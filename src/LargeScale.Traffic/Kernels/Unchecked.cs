using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LargeScale.Traffic;

/// <summary>Indexing with no bounds check, for the kernels in this folder alone. Their indices never come from a user.</summary>
internal static class Unchecked
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this Span<T> span, int index) => ref At((ReadOnlySpan<T>)span, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this ReadOnlySpan<T> span, int index)
    {
        Debug.Assert((uint)index < (uint)span.Length, "A kernel's index is out of range.");
        return ref Unsafe.Add(ref MemoryMarshal.GetReference(span), (uint)index);
    }

    /// <summary>The first of <paramref name="count"/> entries, for a vector's load or store.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this Span<T> span, int index, int count) => ref At((ReadOnlySpan<T>)span, index, count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this ReadOnlySpan<T> span, int index, int count)
    {
        Debug.Assert(index <= span.Length - count, "A kernel's vector is out of range.");
        return ref span.At(index);
    }
}
