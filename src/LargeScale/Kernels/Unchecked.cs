using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace LargeScale.Kernels;

/// <summary>Indexing without bounds checks, for indices that were validated once. A Debug build asserts them.</summary>
internal static class Unchecked
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this Span<T> span, nint index)
    {
        AssertWithin(span.Length, index, 1);
        return ref Unsafe.Add(ref MemoryMarshal.GetReference(span), index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this ReadOnlySpan<T> span, nint index)
    {
        AssertWithin(span.Length, index, 1);
        return ref Unsafe.Add(ref MemoryMarshal.GetReference(span), index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this T[] array, nint index)
    {
        AssertWithin(array.Length, index, 1);
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), index);
    }

    /// <summary>The start of <paramref name="count"/> entries: a vector, or a row, which may be empty and at the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this Span<T> span, nint index, int count)
    {
        AssertWithin(span.Length, index, count);
        return ref Unsafe.Add(ref MemoryMarshal.GetReference(span), index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this ReadOnlySpan<T> span, nint index, int count)
    {
        AssertWithin(span.Length, index, count);
        return ref Unsafe.Add(ref MemoryMarshal.GetReference(span), index);
    }

    [Conditional("DEBUG")]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AssertWithin(int length, nint index, int count) =>
        Debug.Assert(index >= 0 && count >= 0 && index <= length - count, "A kernel's index is out of range.");

    /// <summary>Hints that the entry <paramref name="lead"/> places on, which need not exist, will be read soon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(this ReadOnlySpan<T> span, nint index, int lead = 0)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((T*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(span)) + index + lead);
        }
    }
}
