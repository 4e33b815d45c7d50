using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Numbers random 64-bit keys in the order in which they first come. Open addressing, at most half full.</summary>
internal sealed class KeyTable
{
    private Slot[] _slots = new Slot[256];

    public int Count { get; private set; }

    public void Clear()
    {
        Array.Clear(_slots);
        Count = 0;
    }

    /// <returns>Whether the key is new.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(ulong key, out int number)
    {
        ref var slot = ref Find(_slots, key);
        if (slot.Ordinal > 0)
        {
            number = slot.Ordinal - 1;
            return false;
        }

        number = Count++;
        slot = new Slot(key, Count);
        if (2 * Count > _slots.Length)
        {
            Grow();
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Slot Find(Slot[] slots, ulong key)
    {
        var at = (int)key & (slots.Length - 1);
        while (slots[at].Key != key && slots[at].Ordinal > 0)
        {
            at = (at + 1) & (slots.Length - 1);
        }

        return ref slots[at];
    }

    private void Grow()
    {
        var larger = new Slot[2 * _slots.Length];
        foreach (var slot in _slots)
        {
            if (slot.Ordinal > 0)
            {
                Find(larger, slot.Key) = slot;
            }
        }

        _slots = larger;
    }

    /// <summary>A key and its number plus one. Zero marks an empty slot.</summary>
    private readonly record struct Slot(ulong Key, int Ordinal);
}
