using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;

namespace LargeScale.Traffic;

/// <summary>Reads the records of a route set, and checks every count and position in them.</summary>
/// <remarks>Memory is taken only for bytes that have arrived, so a false count cannot exhaust it.</remarks>
internal sealed class RecordReader(Stream stream)
{
    private const int LargestRead = 1 << 20;

    private byte[] _record = [];
    private int _length;
    private int _position;

    public static InvalidDataException Damaged() => new("The route set is damaged.");

    public static T[] List<T>(int count, Func<T> read)
    {
        var items = new List<T>();
        while (items.Count < count)
        {
            items.Add(read());
        }

        return [.. items];
    }

    public void NextRecord()
    {
        Fill(sizeof(int));
        Fill(BinaryPrimitives.ReadInt32LittleEndian(_record) is >= 0 and var length ? length : throw Damaged());
    }

    /// <summary>Takes so many bytes for the next record.</summary>
    public void Fill(int length)
    {
        for ((_length, _position) = (0, 0); _length < length;)
        {
            var part = Math.Min(length - _length, LargestRead);
            stream.ReadExactly(Buffers.Grow(ref _record, _length + part, keep: _length)[_length..]);
            _length += part;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Take(int count)
    {
        _position += count <= _length - _position ? count : throw Damaged();
        return _record.AsSpan(_position - count, count);
    }

    public double Positive(double most) =>
        BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double))) is > 0 and var value && value <= most ? value
            : throw Damaged();

    public string Text() => Encoding.UTF8.GetString(Take(Count()));

    /// <summary>A number of items that follow in this record, each of which takes at least a byte.</summary>
    public int Count() => Number(0, _length - _position);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Number(int least, int limit)
    {
        var value = 0L;
        for (var shift = 0; shift < 35; shift += 7)
        {
            var next = Take(1)[0];
            value |= (next & 0x7FL) << shift;
            if (next < 0x80)
            {
                return value >= least && value < limit ? (int)value : throw Damaged();
            }
        }

        throw Damaged();
    }
}
