using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Two stretches of road that part at one vertex and meet at another, and how much flow can move between them.</summary>
internal struct Detour
{
    /// <summary>The difference of the two stretches' keys.</summary>
    public ulong Key;

    public double Lower;
    public double Upper;

    /// <summary>By how much the gaining stretch is dearer.</summary>
    public double Cost;

    // The gaining arcs and then the losing ones, among those that the detour's group lists.
    public int FirstArc;
    public int Gains;
    public int Losses;

    /// <summary>The column that it is merged into, within its block.</summary>
    public int Column;
}

/// <summary>Detours by their keys, numbered in the order in which they first come.</summary>
/// <remarks>
/// Two of a million detours share a key with a chance below 1e-7, and that could only spoil a step: a bush carries its trips
/// whatever its shares are, and volumes and gap are always worked out from the bushes.
/// </remarks>
internal sealed class DetourTable
{
    // Open addressing, at most half full. A slot holds a detour's number plus one, or zero.
    private int[] _slots = new int[64];
    private Detour[] _detours = [];
    private int _count;

    public Span<Detour> Detours => _detours.AsSpan(0, _count);

    public void Clear()
    {
        Array.Clear(_slots);
        _count = 0;
    }

    public void Reserve(long count) => Buffers.Reserve(ref _detours, count, keep: _count);

    /// <summary>The number of the detour with this key. If it is new, it has nothing but its key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NumberOf(ulong key, out bool isNew)
    {
        ref var slot = ref Find(key);
        isNew = slot == 0;
        return isNew ? Append(ref slot, key) : slot - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref int Find(ulong key)
    {
        var at = (int)key & (_slots.Length - 1);
        while (_slots[at] != 0 && _detours[_slots[at] - 1].Key != key)
        {
            at = (at + 1) & (_slots.Length - 1);
        }

        return ref _slots[at];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Append(ref int slot, ulong key)
    {
        Buffers.Grow(ref _detours, _count + 1, keep: _count)[_count] = new Detour { Key = key };
        slot = ++_count;
        if (2 * _count > _slots.Length)
        {
            _slots = new int[2 * _slots.Length];
            for (var number = 0; number < _count; number++)
            {
                Find(_detours[number].Key) = number + 1;
            }
        }

        return _count - 1;
    }
}
