using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>Recent steps s and their changes in gradient y, oldest first, as a view of a ring of rows.</summary>
internal readonly ref struct SecantPairs(Span<double> ring, int dimension, int oldest, int count)
{
    private readonly Span<double> _ring = ring;

    public int Count => count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Step(int pair) => _ring.Slice(Start(pair), dimension);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Change(int pair) => _ring.Slice(Start(pair) + dimension, dimension);

    /// <summary>The ring wraps only when it is full.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Start(int pair) => 2 * dimension * (oldest + pair < count ? oldest + pair : oldest + pair - count);
}
