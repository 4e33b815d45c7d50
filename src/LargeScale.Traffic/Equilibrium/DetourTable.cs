using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>One way to leave a route and rejoin it, and how much flow can move along it, in passenger-car equivalents.</summary>
internal struct Detour
{
    /// <summary>The difference of the two routes' keys, which is the same for all routes that differ by the same arcs.</summary>
    public ulong Key;

    public double Lower;
    public double Upper;

    // Two routes of one origin that differ by this detour.
    public int Origin;
    public int GainingLeaf;
    public int LosingLeaf;
}

/// <summary>Merges equal detours, adding their bounds, and numbers them in the order in which they first come.</summary>
/// <remarks>
/// Two of a million detours share a key with a chance below 1e-7, and that could only spoil a step: each pair's flows still
/// add up, and volumes and gap are always worked out from the routes themselves.
/// </remarks>
internal sealed class DetourTable
{
    // Open addressing, at most a quarter full. A slot holds a detour's number plus one, or zero.
    private int[] _slots = new int[256];
    private Detour[] _detours = [];
    private int _count;

    public ReadOnlySpan<Detour> Detours => _detours.AsSpan(0, _count);

    public void Clear()
    {
        Array.Clear(_slots);
        _count = 0;
    }

    /// <returns>The detour's number.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(in Detour detour)
    {
        ref var slot = ref Find(detour.Key);
        if (slot == 0)
        {
            return Append(ref slot, detour);
        }

        _detours[slot - 1].Lower += detour.Lower;
        _detours[slot - 1].Upper += detour.Upper;
        return slot - 1;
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
    private int Append(ref int slot, Detour detour)
    {
        Buffers.Grow(ref _detours, _count + 1, keep: _count)[_count] = detour;
        slot = ++_count;
        if (4 * _count > _slots.Length)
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
