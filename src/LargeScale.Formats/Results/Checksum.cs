using System.IO.Hashing;

namespace LargeScale.Formats;

/// <summary>Counts and hashes the bytes that are written to it, or that are read through it from a file.</summary>
internal sealed class Checksum(InputFile? source = null) : ForwardStream(Null)
{
    private readonly XxHash3 _hash = new();
    private ulong _length;

    public override bool CanWrite => true;

    public (ulong Length, ulong Hash) Sum => (_length, _hash.GetCurrentHashAsUInt64());

    public override int Read(Span<byte> buffer)
    {
        var count = source?.Fill(buffer) ?? 0;
        Write(buffer[..count]);
        return count;
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        _hash.Append(buffer);
        _length += (ulong)buffer.Length;
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));
}
