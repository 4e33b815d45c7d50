namespace LargeScale.Kernels;

/// <summary>A buffer that is kept between solves and grows on demand. Its contents after growing are undefined.</summary>
internal sealed class Scratch<T>
    where T : unmanaged
{
    private T[] _array = [];
    private int _length;

    public Span<T> Span => _array.AsSpan(0, _length);

    public Memory<T> Memory => _array.AsMemory(0, _length);

    public Span<T> Resize(int length)
    {
        if (length > _array.Length)
        {
            // Room to spare, so that a run of growing problems does not reallocate each time.
            int roomy = (int)Math.Min(_array.Length * 3L / 2, Array.MaxLength);
            _array = LargeArray.Allocate<T>(Math.Max(length, roomy));
        }

        _length = length;
        return Span;
    }
}
