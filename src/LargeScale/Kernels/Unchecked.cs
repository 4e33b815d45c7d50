using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using CommunityToolkit.HighPerformance;

namespace LargeScale.Kernels;

/// <summary>Indexing without bounds checks, for indices that were validated once.</summary>
internal static class Unchecked
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this Span<T> span, nint index) => ref Unsafe.Add(ref span.DangerousGetReference(), index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this ReadOnlySpan<T> span, nint index) => ref Unsafe.Add(ref span.DangerousGetReference(), index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this T[] array, nint index) => ref Unsafe.Add(ref array.DangerousGetReference(), index);

    /// <summary>Hints that the entry <paramref name="lead"/> places on, which need not exist, will be read soon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(this ReadOnlySpan<T> span, nint index, int lead = 0)
        where T : unmanaged
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0((T*)Unsafe.AsPointer(ref span.DangerousGetReference()) + index + lead);
        }
    }
}
