using LargeScale.Kernels;

namespace LargeScale.Formats;

/// <summary>A list whose array becomes part of a matrix without a copy, and whose spare room is never touched.</summary>
internal sealed class GrowingArray<T>(TextFile file)
    where T : unmanaged
{
    private T[] _items = [];

    public int Count { get; private set; }

    public Memory<T> Items => _items.AsMemory(0, Count);

    public void Add(T item)
    {
        MakeRoom(1);
        _items[Count++] = item;
    }

    public void Add(ReadOnlySpan<T> items)
    {
        MakeRoom(items.Length);
        items.CopyTo(_items.AsSpan(Count));
        Count += items.Length;
    }

    public void Reserve(long capacity)
    {
        if (capacity > _items.Length)
        {
            var larger = LargeArray.Allocate<T>((int)Math.Min(capacity, Limits.Entries));
            Items.CopyTo(larger);
            _items = larger;
        }
    }

    private void MakeRoom(long more)
    {
        if (Count + more > _items.Length)
        {
            Reserve(Count + more <= Limits.Entries
                ? 2 * (Count + more)
                : throw file.Error($"the file holds too many numbers: the limit is {Limits.Entries}"));
        }
    }
}
