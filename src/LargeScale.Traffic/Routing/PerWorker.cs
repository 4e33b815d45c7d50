namespace LargeScale.Traffic;

/// <summary>Scratch space for each thread of the team, made when that thread first asks.</summary>
internal sealed class PerWorker<T>(Func<T> create)
    where T : class
{
    private readonly T?[] _items = new T?[ThreadTeam.Threads];

    public T this[int worker] => _items[worker] ??= create();
}
