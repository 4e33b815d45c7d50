using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LargeScale.Traffic;

/// <summary>Distance labels for eight origins at once: one cache line a vertex, one lane an origin.</summary>
internal sealed class Lanes
{
    public const int Count = 8;

    /// <summary>The label of a vertex that no path reaches. Two of them still add without overflow.</summary>
    public const long Infinite = long.MaxValue / 2;

    private readonly long[] _storage;
    private readonly int _offset;

    public Lanes(int vertices)
    {
        _storage = GC.AllocateArray<long>(checked((vertices + 1) * Count), pinned: true);
        _offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_storage, 0) & 63) / sizeof(long);
    }

    public Span<long> Scalars => _storage.AsSpan(_offset, _storage.Length - Count);

    public Span<Vector512<long>> Vectors => MemoryMarshal.Cast<long, Vector512<long>>(Scalars);

    public ref long this[int slot, int lane] => ref _storage[_offset + (slot * Count) + lane];

    /// <summary>How many searches so many origins take.</summary>
    public static int Batches(int origins) => (origins + Count - 1) / Count;
}
