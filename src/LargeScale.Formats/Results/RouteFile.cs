using System.Buffers.Binary;
using System.IO.Hashing;
using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>The routes of a solve, saved for a warm start. The file is versioned and checksummed.</summary>
public static class RouteFile
{
    private const int Version = 1;

    // The header: the signature, then in little-endian order the version and the length and XXH3 hash of what follows.
    private const int VersionAt = 8;
    private const int LengthAt = 12;
    private const int HashAt = 20;
    private const int HeaderBytes = 28;

    private static ReadOnlySpan<byte> Signature => "LSROUTES"u8;

    /// <summary>Writes the routes, and leaves the stream open.</summary>
    public static void Write(Stream stream, RouteSet routes)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(routes);
        using var content = new MemoryStream();
        routes.WriteTo(content);
        Span<byte> header = stackalloc byte[HeaderBytes];
        Signature.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header[VersionAt..], Version);
        BinaryPrimitives.WriteInt64LittleEndian(header[LengthAt..], content.Length);
        BinaryPrimitives.WriteUInt64LittleEndian(
            header[HashAt..], XxHash3.HashToUInt64(content.GetBuffer().AsSpan(0, (int)content.Length)));
        stream.Write(header);
        content.WriteTo(stream);
    }

    /// <summary>Reads routes that this or any earlier release wrote.</summary>
    /// <exception cref="InputException">The file is missing, damaged, of another kind or from a later release.</exception>
    public static RouteSet Read(string path)
    {
        using var input = InputFile.Open(path);
        Span<byte> header = stackalloc byte[HeaderBytes];
        var length = CheckHeader(input, header[..input.Fill(header)]);
        var content = new byte[length + 1];
        if (input.Fill(content) != length
            || XxHash3.HashToUInt64(content.AsSpan(0, length)) != BinaryPrimitives.ReadUInt64LittleEndian(header[HashAt..]))
        {
            throw new InputException("the saved routes are damaged: their checksum does not match", path);
        }

        try
        {
            return RouteSet.ReadFrom(new MemoryStream(content, 0, length));
        }
        catch (InvalidDataException error)
        {
            throw new InputException(error.Message, path, inner: error);
        }
    }

    /// <returns>The length of the content.</returns>
    private static int CheckHeader(InputFile input, ReadOnlySpan<byte> header)
    {
        if (header.Length < HeaderBytes || !header.StartsWith(Signature))
        {
            throw new InputException(
                header.StartsWith(Signature)
                    ? "the saved routes are cut short"
                    : "this is not a file of saved routes", input.Path);
        }

        var version = BinaryPrimitives.ReadUInt32LittleEndian(header[VersionAt..]);
        var length = BinaryPrimitives.ReadUInt64LittleEndian(header[LengthAt..]);
        return version != Version
            ? throw new InputException(
                $"the saved routes have version {version}, but this release reads version {Version}", input.Path)
            : length > (ulong)Math.Min(input.MaxBytes - HeaderBytes, Limits.Entries)
                ? throw new InputException("the saved routes are cut short or damaged", input.Path)
                : (int)length;
    }
}
