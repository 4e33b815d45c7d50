using System.IO.Compression;
using System.IO.Hashing;

namespace LargeScale.Formats;

/// <summary>A ZIP archive of .npy arrays, whose claimed sizes are checked before anything is unpacked.</summary>
internal sealed class NpzArchive : IDisposable
{
    private const string Suffix = ".npy";

    private readonly Source _source;
    private readonly ZipArchive _zip;
    private readonly Dictionary<string, ZipArchiveEntry> _members = [];
    private readonly List<Stream> _open = [];

    public NpzArchive(InputFile input, Source source)
    {
        _source = source;

        // The directory is at the end, so a pipe or a gzipped archive has to be held in memory.
        Stream bytes = input.Size is null || input.IsPacked ? new MemoryStream() : InputFile.OpenBytes(input.Path);
        try
        {
            if (bytes is MemoryStream)
            {
                input.Content.CopyTo(bytes);
            }

            _zip = new ZipArchive(bytes, ZipArchiveMode.Read);
            ListMembers(bytes.Length, CheckedGzipStream.Allowance(input.Size ?? bytes.Length));
        }
        catch (Exception error)
        {
            bytes.Dispose();
            if (IsDamage(error))
            {
                throw source.Error($"the .npz archive is damaged or cut short ({error.Message.TrimEnd('.')})");
            }

            throw;
        }
    }

    public IReadOnlyCollection<string> Names => _members.Keys;

    public bool Has(string name) => _members.ContainsKey(name);

    public NpyArray Open(string name)
    {
        _open.Add(Unpack(name));
        return Start(name, _open[^1]);
    }

    /// <summary>Refuses a member of objects, or of another unusable type, even if nothing would read it.</summary>
    public void CheckTypes()
    {
        foreach (var name in Names)
        {
            using var content = Unpack(name);
            Start(name, content);
        }
    }

    public void Dispose()
    {
        _open.ForEach(stream => stream.Dispose());
        _zip.Dispose();
    }

    private static bool IsDamage(Exception error) =>
        error is IOException or InvalidDataException or NotSupportedException or ArgumentOutOfRangeException;

    private NpyArray Start(string name, Stream content) => new(content, _members[name].Length, SourceOf(name));

    private Source SourceOf(string name) => _source with { Member = name + Suffix };

    private MemberStream Unpack(string name)
    {
        var entry = _members.GetValueOrDefault(name)
            ?? throw _source.Error($"the archive lacks the member '{name}{Suffix}'; it has {Spelling.List(Names)}");
        try
        {
            return entry.IsEncrypted ? throw SourceOf(name).Error("it is encrypted") : new MemberStream(entry);
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw SourceOf(name).Error($"it cannot be unpacked ({error.Message.TrimEnd('.')})");
        }
    }

    private void ListMembers(long archiveBytes, long allowance)
    {
        foreach (var entry in _zip.Entries.Where(entry => entry.FullName.EndsWith(Suffix, StringComparison.Ordinal)))
        {
            var name = entry.FullName[..^Suffix.Length];
            var fault = !_members.TryAdd(name, entry) ? "the archive has two members of this name"
                : entry.CompressedLength < 0 || entry.CompressedLength > archiveBytes
                    || entry.Length < 0 || entry.Length > entry.CompressedLength * CheckedGzipStream.MaxDeflateRatio
                    ? $"it claims {entry.Length} bytes, more than the archive can hold: it is damaged"
                : (allowance -= entry.Length) < 0
                    ? $"the archive expands more than {Limits.UnpackRatio} times, " +
                        $"to over {Limits.FreeUnpackedBytes >> 20} MiB; if it is sound, save it with compressed=False"
                : null;
            if (fault is not null)
            {
                throw SourceOf(name).Error(fault);
            }
        }
    }

    /// <summary>Compares length and checksum with the directory's at the end, which <see cref="ZipArchive"/> does not.</summary>
    private sealed class MemberStream(ZipArchiveEntry entry) : ForwardStream(entry.Open())
    {
        private readonly Crc32 _checksum = new();
        private long _length;

        public override int Read(Span<byte> buffer)
        {
            int count;
            try
            {
                count = Inner.Read(buffer);
            }
            catch (Exception error) when (IsDamage(error))
            {
                throw new InvalidDataException("the compressed data is damaged", error);
            }

            _checksum.Append(buffer[..count]);
            _length += count;
            return count > 0 || buffer.IsEmpty ? count
                : _length != entry.Length ? throw new InvalidDataException($"it has {_length} of its {entry.Length} bytes")
                : _checksum.GetCurrentHashAsUInt32() != entry.Crc32
                    ? throw new InvalidDataException("the checksum does not match: the data is damaged")
                : 0;
        }
    }
}
