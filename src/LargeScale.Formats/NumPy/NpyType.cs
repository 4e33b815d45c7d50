using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LargeScale.Formats;

/// <summary>A NumPy dtype such as &lt;f8, and the conversion of its items to doubles.</summary>
/// <param name="Kind">NumPy's letter: b, i, u, f, or S and U for text.</param>
/// <param name="Size">The bytes of an item.</param>
/// <param name="IsBigEndian">The byte order.</param>
internal sealed record NpyType(char Kind, int Size, bool IsBigEndian)
{
    public bool IsText => Kind is 'S' or 'U';

    public bool IsInteger => Kind is 'i' or 'u';

    public bool IsLongDouble => Kind == 'f' && Size > sizeof(double);

    public static NpyType Parse(string descr, Source source)
    {
        var name = descr.TrimStart('<', '>', '|', '=');
        var kind = name.FirstOrDefault();
        var size = name.Length > 1 && ushort.TryParse(name.AsSpan(1), out var number) ? number : 0;
        return (kind, size) switch
        {
            ('b', 1) or ('i' or 'u', 1 or 2 or 4 or 8) or ('f', 2 or 4 or 8 or 12 or 16) or ('S' or 'U', > 0) =>
                new NpyType(kind, kind == 'U' ? 4 * size : size, descr[0] == '>'),
            ('O', _) => throw source.Error(
                "the array holds Python objects, which are never unpickled; save an array of numbers, " +
                "such as astype(float) makes of a table and toarray() of a sparse matrix"),
            ('c', _) => throw source.Error("the array holds complex numbers; only real ones can be used"),
            ('V', _) => throw Structured(source),
            ('M' or 'm', _) => throw source.Error("the array holds dates or durations, not numbers"),
            _ => throw source.Error($"the dtype {Spelling.Quote(descr)} is not known"),
        };
    }

    public static InputException Structured(Source source) =>
        source.Error("the array has a structured dtype, with fields; save an array of plain numbers");

    /// <summary>Converts as many items as there are values. The bytes may be reordered in place.</summary>
    public void Decode(Span<byte> bytes, Span<double> values)
    {
        for (var start = 0; IsBigEndian == BitConverter.IsLittleEndian && start < bytes.Length; start += Size)
        {
            bytes.Slice(start, Size).Reverse();
        }

        Decoder decode = (Kind, Size) switch
        {
            ('b', _) => DecodeBooleans,
            ('i', 1) => Widen<sbyte>,
            ('i', 2) => Widen<short>,
            ('i', 4) => Widen<int>,
            ('i', 8) => Widen<long>,
            ('u', 1) => Widen<byte>,
            ('u', 2) => Widen<ushort>,
            ('u', 4) => Widen<uint>,
            ('u', 8) => Widen<ulong>,
            ('f', 2) => Widen<Half>,
            ('f', 4) => Widen<float>,
            ('f', 8) => Widen<double>,
            _ => DecodeLongDoubles,
        };
        decode(bytes, values);
    }

    private delegate void Decoder(ReadOnlySpan<byte> bytes, Span<double> values);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen<T>(ReadOnlySpan<byte> bytes, Span<double> values)
        where T : unmanaged, INumberBase<T>
    {
        var items = MemoryMarshal.Cast<byte, T>(bytes);
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = double.CreateTruncating(items[index]);
        }
    }

    private static void DecodeBooleans(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = bytes[index] == 0 ? 0 : 1;
        }
    }

    /// <summary>The x86 format: 64 bits of digits, whose first is set, then sign and exponent, then padding.</summary>
    private void DecodeLongDoubles(ReadOnlySpan<byte> bytes, Span<double> values)
    {
        const int ExponentMask = 0x7FFF, ExponentOfIntegers = 16383 + 63;
        for (var index = 0; index < values.Length; index++)
        {
            var item = bytes[(index * Size)..];
            var digits = BinaryPrimitives.ReadUInt64LittleEndian(item);
            var top = BinaryPrimitives.ReadInt16LittleEndian(item[sizeof(ulong)..]);
            var exponent = top & ExponentMask;
            var isNumber = exponent == 0 || (digits >> 63 == 1 && (exponent < ExponentMask || digits << 1 == 0));
            values[index] = isNumber ? Math.CopySign(Math.ScaleB(digits, exponent - ExponentOfIntegers), top) : double.NaN;
        }
    }
}
