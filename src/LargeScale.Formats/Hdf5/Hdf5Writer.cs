using System.Text;

namespace LargeScale.Formats;

/// <summary>A compressed chunk of a matrix: its first row, and where it lies in the file.</summary>
internal readonly record struct Hdf5Chunk(int Row, long Address, int Size);

/// <summary>Appends the structures of an HDF5 file to a stream that can seek. Each gives its address.</summary>
/// <remarks>
/// The official OMX libraries for Java and C# read only the structures of HDF5 1.8, which PureHDF cannot write. The sections
/// cited are those of the file format specification.
/// </remarks>
internal sealed class Hdf5Writer
{
    private const long Undefined = -1;
    private const int SuperblockSize = 96, SymbolSize = 40, GroupTreeWidth = 32, ChunkTreeWidth = 64;
    private const int TreeHeadSize = 24, ChunkKeySize = 32;

    private readonly Stream _stream;
    private readonly long _start;
    private readonly int _symbolsPerNode;
    private long _end;

    /// <param name="stream">The file starts at its present position.</param>
    /// <param name="mostMembers">The size of the largest group. Nodes are made so wide that each group needs only one.</param>
    public Hdf5Writer(Stream stream, int mostMembers)
    {
        (_stream, _start, _symbolsPerNode) = (stream, stream.Position, Math.Max(8, mostMembers + (mostMembers % 2)));
        Append(new byte[SuperblockSize]);
    }

    public long Append(ReadOnlySpan<byte> bytes)
    {
        _stream.Write(bytes);
        _end += bytes.Length;
        return _end - bytes.Length;
    }

    /// <summary>An object header of version 1 (IV.A.1.a).</summary>
    public long Object(params ReadOnlySpan<Hdf5Message> messages)
    {
        var body = new Hdf5Bytes();
        foreach (var message in messages)
        {
            body.Numbers(2, message.Type, (message.Body.Length + 7) & ~7).Align().Put(message.Body).Align();
        }

        var head = new Hdf5Bytes().Put(1, 0).Numbers(2, messages.Length).Numbers(4, 1, body.Length).Align();
        return Append(head.Put(body.ToArray()));
    }

    /// <summary>A group: a heap of names (III.D), a node of sorted symbols (III.B) and a tree (III.A.1).</summary>
    public long Group(IEnumerable<(string Name, long Address)> members, params ReadOnlySpan<Hdf5Message> attributes)
    {
        var sorted = members.Select(member => (Name: Encoding.UTF8.GetBytes(member.Name + '\0'), member.Address)).ToList();
        sorted.Sort((left, right) => left.Name.AsSpan().SequenceCompareTo(right.Name));
        var (names, lastName) = (new Hdf5Bytes().Numbers(8, 0), 0);
        var node = new Hdf5Bytes().Put("SNOD"u8).Put(1, 0).Numbers(2, sorted.Count);
        foreach (var (name, address) in sorted)
        {
            node.Numbers(8, lastName = names.Length, address, 0, 0, 0);
            names.Put(name).Align();
        }

        const long NoFreeSpace = 1;
        var heap = Append(new Hdf5Bytes().Put("HEAP"u8).Align().Numbers(8, names.Length, NoFreeSpace, Append(names)));
        var symbols = Append(node.PadTo(8 + (SymbolSize * _symbolsPerNode)));
        var tree = TreeHead(type: 0, level: 0, children: 1, Undefined, Undefined).Numbers(8, 0, symbols, lastName);
        tree.PadTo(TreeHeadSize + (16 * GroupTreeWidth) + 8);
        return Object([Hdf5Message.SymbolTable(Append(tree), heap), .. attributes]);
    }

    /// <summary>The tree of a matrix's chunks (III.A.1), built level by level.</summary>
    /// <param name="chunks">In the order of their rows.</param>
    /// <param name="endRow">Where a chunk after the last would start.</param>
    public long ChunkTree(IReadOnlyList<Hdf5Chunk> chunks, int endRow)
    {
        const int NodeSize = TreeHeadSize + (ChunkTreeWidth * (ChunkKeySize + 8)) + ChunkKeySize;
        for (var level = 0; level == 0 || chunks.Count > 1; level++)
        {
            var (nodes, parents) = (chunks.Chunk(ChunkTreeWidth).ToArray(), new List<Hdf5Chunk>());
            for (var at = 0; at < nodes.Length; at++)
            {
                var isLast = at == nodes.Length - 1;
                var (left, right) = (at == 0 ? Undefined : _end - NodeSize, isLast ? Undefined : _end + NodeSize);
                var node = TreeHead(type: 1, level, nodes[at].Length, left, right);
                Array.ForEach(nodes[at], child => PutKey(node, child).Numbers(8, child.Address));
                PutKey(node, isLast ? new Hdf5Chunk(endRow, 0, 0) : nodes[at + 1][0]);
                parents.Add(nodes[at][0] with { Address = Append(node.PadTo(NodeSize)) });
            }

            chunks = parents;
        }

        return chunks[0].Address;
    }

    /// <summary>Goes back to write the superblock of version 0 (II.A), whose addresses and lengths take eight bytes.</summary>
    public void End(long root)
    {
        _stream.Position = _start;
        _stream.Write(new Hdf5Bytes()
            .Put(0x89).Put("HDF\r\n\x1A\n"u8).Put(0, 0, 0, 0, 0, 8, 8, 0)
            .Numbers(2, _symbolsPerNode / 2, GroupTreeWidth / 2).Align()
            .Numbers(8, 0, Undefined, _end, Undefined)
            .Numbers(8, 0, root).PadTo(SuperblockSize).ToArray());
        _stream.Position = _start + _end;
    }

    private static Hdf5Bytes TreeHead(byte type, int level, int children, long left, long right) =>
        new Hdf5Bytes().Put("TREE"u8).Put(type, (byte)level).Numbers(2, children).Numbers(8, left, right);

    private static Hdf5Bytes PutKey(Hdf5Bytes node, Hdf5Chunk chunk) =>
        node.Numbers(4, chunk.Size, 0).Numbers(8, chunk.Row, 0, 0);

    private long Append(Hdf5Bytes structure) => Append(structure.ToArray());
}
