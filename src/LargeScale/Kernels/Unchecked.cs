using System.Runtime.CompilerServices;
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
}
