using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace LargeScale.Traffic;

/// <summary>Reads the form that <see cref="RouteSetWriter"/> describes, and checks every count and position in it.</summary>
/// <remarks>Memory is taken only for bytes that have arrived, so a false count cannot exhaust it.</remarks>
internal sealed class RouteSetReader(Stream stream)
{
    private const int LargestRead = 1 << 20;

    private readonly List<int> _pairs = [];
    private readonly List<RouteFlow> _routes = [];
    private TrieNode[] _nodes = [];
    private int[] _scratch = [];
    private byte[] _record = [];
    private int _length;
    private int _position;

    public static RouteSet Read(Stream stream)
    {
        try
        {
            return new RouteSetReader(stream).ReadAll();
        }
        catch (EndOfStreamException cause)
        {
            throw new InvalidDataException("The route set is cut short.", cause);
        }
    }

    private static InvalidDataException Damaged() => new("The route set is damaged.");

    private RouteSet ReadAll()
    {
        Fill(RouteSetWriter.Signature.Length + 1);
        if (!Take(RouteSetWriter.Signature.Length).SequenceEqual(RouteSetWriter.Signature))
        {
            throw new InvalidDataException("The data is not a route set.");
        }

        if (Take(1)[0] is not RouteSetWriter.Version and var version)
        {
            throw new InvalidDataException(
                $"The route set has version {version}, but this release reads only version {RouteSetWriter.Version}.");
        }

        NextRecord();
        var links = ReadList(Count(), () => new SavedLink(Text(), Text(), Text()));
        var (starts, items) = (new int[Count() + 1], new List<int>());
        for (var arc = 1; arc < starts.Length; arc++)
        {
            items.AddRange(ReadList(Count(), () => Number(0, links.Length)));
            starts[arc] = items.Count;
        }

        var arcLinks = new Groups(starts, [.. items]);
        return new RouteSet(links, arcLinks, ReadList(Number(0, int.MaxValue), () => ReadClass(arcLinks.Count)));
    }

    private static T[] ReadList<T>(int count, Func<T> read)
    {
        var items = new List<T>();
        while (items.Count < count)
        {
            items.Add(read());
        }

        return [.. items];
    }

    private SavedClass ReadClass(int arcCount)
    {
        NextRecord();
        var (name, zones) = (Text(), ReadList(Count(), Text));
        return new SavedClass(name, zones, ReadList(Number(0, zones.Length + 1), () => ReadOrigin(zones.Length, arcCount)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private OriginRoutes ReadOrigin(int zoneCount, int arcCount)
    {
        NextRecord();
        var zone = Number(0, zoneCount);
        var nodes = Buffers.Grow(ref _nodes, Count());
        for (var node = 1; node <= nodes.Length; node++)
        {
            nodes[node - 1] = new TrieNode(node - Number(1, node + 1), Number(0, arcCount));
        }

        var destinations = new int[Count()];
        _pairs.Clear();
        _routes.Clear();
        for (int pair = 0, last = -1; pair < destinations.Length; pair++)
        {
            destinations[pair] = last += Number(1, zoneCount - last);
            for (var left = Count(); left > 0; left--)
            {
                _routes.Add(new RouteFlow { Leaf = Number(0, nodes.Length + 1), Flow = Flow() });
                _pairs.Add(pair);
            }
        }

        var origin = new OriginRoutes(zone, destinations, trips: []);
        origin.AppendNodes(nodes);
        origin.AddRoutes(CollectionsMarshal.AsSpan(_pairs), CollectionsMarshal.AsSpan(_routes));
        origin.Tidy(ref _scratch);
        return origin;
    }

    private void NextRecord()
    {
        Fill(sizeof(int));
        Fill(BinaryPrimitives.ReadInt32LittleEndian(_record) is >= 0 and var length ? length : throw Damaged());
    }

    private void Fill(int length)
    {
        for ((_length, _position) = (0, 0); _length < length;)
        {
            var part = Math.Min(length - _length, LargestRead);
            stream.ReadExactly(Buffers.Grow(ref _record, _length + part, keep: _length)[_length..]);
            _length += part;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> Take(int count)
    {
        _position += count <= _length - _position ? count : throw Damaged();
        return _record.AsSpan(_position - count, count);
    }

    private double Flow() =>
        BinaryPrimitives.ReadDoubleLittleEndian(Take(sizeof(double))) is > 0 and < double.PositiveInfinity and var flow
            ? flow
            : throw Damaged();

    private string Text() => Encoding.UTF8.GetString(Take(Count()));

    /// <summary>A number of items that follow in this record, each of which takes at least a byte.</summary>
    private int Count() => Number(0, _length - _position);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Number(int least, int limit)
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
