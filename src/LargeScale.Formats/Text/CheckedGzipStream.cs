using System.IO.Compression;

namespace LargeScale.Formats;

/// <summary>Unpacks gzip, refusing a bomb and a file cut short, which <see cref="GZipStream"/> takes for a whole one.</summary>
internal sealed class CheckedGzipStream : ForwardStream
{
    public const int MaxDeflateRatio = 1032;

    private const int SuspiciousBytes = 4 << 20;

    private readonly PackedStream _packed;
    private Func<Stream>? _reopen;
    private long _unpacked;

    private CheckedGzipStream(PackedStream packed)
        : base(new GZipStream(packed, CompressionMode.Decompress)) => _packed = packed;

    /// <param name="packed">The gzip data.</param>
    /// <param name="reopen">Opens the same data again, if that is possible.</param>
    public static Stream Open(Stream packed, Func<Stream>? reopen) =>
        new CheckedGzipStream(new PackedStream(packed)) { _reopen = reopen };

    /// <summary>The most that a file of this size can unpack to, and is allowed to.</summary>
    public static long MaxUnpacked(long packedBytes) => Math.Min(packedBytes * MaxDeflateRatio, Allowance(packedBytes));

    public static long Allowance(long packedBytes) => Math.Max(Limits.FreeUnpackedBytes, packedBytes * Limits.UnpackRatio);

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            count = Inner.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException("the gzip data is damaged or cut short", error);
        }

        _unpacked += count;
        if (_reopen is not null && _unpacked > Math.Max(SuspiciousBytes, _packed.Count * Limits.UnpackRatio))
        {
            // Unpacking is far quicker than parsing and keeps nothing, so a dry run finds a bomb before it does harm.
            using var trial = Open(_reopen(), reopen: null);
            _reopen = null;
            trial.CopyTo(Null);
        }

        return _unpacked <= Allowance(_packed.Count)
            ? count
            : throw new InvalidDataException(
                $"the gzip data expands more than {Limits.UnpackRatio} times, to over {Limits.FreeUnpackedBytes >> 20} MiB; " +
                "if the file is sound, unpack it first");
    }

    /// <summary>Ends with one stray byte. A decoder that has seen its trailer stops there; any other asks for more.</summary>
    private sealed class PackedStream(Stream inner) : ForwardStream(inner)
    {
        private bool _ended;

        public long Count { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            if (_ended)
            {
                throw new InvalidDataException();
            }

            var count = Inner.Read(buffer);
            Count += count;
            if (count > 0 || buffer.IsEmpty)
            {
                return count;
            }

            _ended = true;
            buffer[0] = 0xFF;
            return 1;
        }
    }
}
