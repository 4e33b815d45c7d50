using System.Text;

namespace LargeScale.Formats;

/// <summary>A message of an object header, as HDF5 1.8 writes it (file format specification, IV.A.2).</summary>
internal sealed record Hdf5Message(int Type, byte[] Body)
{
    private const int DataspaceType = 1, DatatypeType = 3, FillValueType = 5, LayoutType = 8, FiltersType = 11;
    private const int AttributeType = 12, SymbolTableType = 17;

    /// <summary>IEEE 754: the sign at bit 63, 11 bits of exponent at 52 with bias 1023, and 52 of mantissa at 0.</summary>
    public static Hdf5Message Double { get; } = Of(
        DatatypeType, new Hdf5Bytes().Put(0x11, 0x20, 63, 0).Numbers(4, 8).Numbers(2, 0, 64).Put(52, 11, 0, 52).Numbers(4, 1023));

    /// <summary>Space is taken as chunks are written, and is filled with zeros.</summary>
    public static Hdf5Message NoFillValue { get; } = Of(FillValueType, new Hdf5Bytes().Put(2, 3, 2, 1).Numbers(4, 0));

    /// <summary>Each filter has its number, the length of its name, a flag that it is optional, and one parameter.</summary>
    public static Hdf5Message ShuffleAndDeflate { get; } = Of(
        FiltersType,
        new Hdf5Bytes().Put(1, 2).Align()
            .Numbers(2, 2, 8, 1, 1).Put("shuffle\0"u8).Numbers(4, sizeof(double)).Align()
            .Numbers(2, 1, 8, 1, 1).Put("deflate\0"u8).Numbers(4, 1));

    public static Hdf5Message Integer(int size) =>
        Of(DatatypeType, new Hdf5Bytes().Put(0x10, 0x08, 0, 0).Numbers(4, size).Numbers(2, 0, 8 * size));

    /// <summary>Text of a fixed length, padded with zeros.</summary>
    public static Hdf5Message Text(int size, bool isAscii) =>
        Of(DatatypeType, new Hdf5Bytes().Put(0x13, (byte)(isAscii ? 0x01 : 0x11), 0, 0).Numbers(4, size));

    public static Hdf5Message Shape(params ReadOnlySpan<long> lengths) =>
        Of(DataspaceType, new Hdf5Bytes().Put(1, (byte)lengths.Length).Align().Numbers(8, lengths));

    public static Hdf5Message Contiguous(long address, long size) =>
        Of(LayoutType, new Hdf5Bytes().Put(3, 1).Numbers(8, address, size));

    public static Hdf5Message Chunked(long tree, int rows, int columns) =>
        Of(LayoutType, new Hdf5Bytes().Put(3, 2, 3).Numbers(8, tree).Numbers(4, rows, columns, sizeof(double)));

    public static Hdf5Message SymbolTable(long tree, long heap) => Of(SymbolTableType, new Hdf5Bytes().Numbers(8, tree, heap));

    public static Hdf5Message Attribute(string name, Hdf5Message type, Hdf5Message shape, ReadOnlySpan<byte> value) => Of(
        AttributeType,
        new Hdf5Bytes().Put(1, 0).Numbers(2, name.Length + 1, type.Body.Length, shape.Body.Length)
            .Put(Encoding.ASCII.GetBytes(name + '\0')).Align().Put(type.Body).Align().Put(shape.Body).Align().Put(value));

    private static Hdf5Message Of(int type, Hdf5Bytes body) => new(type, body.ToArray());
}
