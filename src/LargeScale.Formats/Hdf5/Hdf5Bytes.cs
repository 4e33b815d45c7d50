namespace LargeScale.Formats;

/// <summary>Little-endian bytes of one of HDF5's structures.</summary>
internal sealed class Hdf5Bytes
{
    private readonly List<byte> _bytes = [];

    public int Length => _bytes.Count;

    public Hdf5Bytes Put(params ReadOnlySpan<byte> bytes)
    {
        _bytes.AddRange(bytes);
        return this;
    }

    /// <summary>Puts numbers in so many bytes each.</summary>
    public Hdf5Bytes Numbers(int size, params ReadOnlySpan<long> numbers)
    {
        foreach (var number in numbers)
        {
            for (var at = 0; at < size; at++)
            {
                _bytes.Add((byte)(number >> (8 * at)));
            }
        }

        return this;
    }

    public Hdf5Bytes PadTo(int length) => Put(new byte[length - Length]);

    public Hdf5Bytes Align() => PadTo((Length + 7) & ~7);

    public byte[] ToArray() => [.. _bytes];
}
