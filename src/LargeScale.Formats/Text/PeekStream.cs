namespace LargeScale.Formats;

/// <summary>Shows a stream's first bytes before they are read, which works on a pipe too.</summary>
internal sealed class PeekStream : ForwardStream
{
    // Enough for the name of a ZIP archive's first member.
    private readonly byte[] _head = new byte[512];
    private readonly int _length;
    private int _position;

    public PeekStream(Stream inner)
        : base(inner) => _length = inner.ReadAtLeast(_head, _head.Length, throwOnEndOfStream: false);

    public ReadOnlySpan<byte> Head => _head.AsSpan(_position, _length - _position);

    public void Skip(int count) => _position += count;

    public override int Read(Span<byte> buffer)
    {
        if (Head.IsEmpty)
        {
            return Inner.Read(buffer);
        }

        var count = Math.Min(buffer.Length, Head.Length);
        Head[..count].CopyTo(buffer);
        Skip(count);
        return count;
    }
}
