namespace LargeScale.Kernels;

/// <summary>Objects kept between parallel loops, so that concurrent callers neither share nor allocate them.</summary>
internal sealed class Spares<T>
    where T : class
{
    private readonly SpinGate _gate = new();
    private readonly Stack<T> _items = new();

    public T? Take()
    {
        using SpinGate.Scope held = _gate.Enter();
        return _items.TryPop(out T? item) ? item : null;
    }

    public void Return(T item)
    {
        using SpinGate.Scope held = _gate.Enter();
        _items.Push(item);
    }
}
