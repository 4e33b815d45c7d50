using System.Runtime.CompilerServices;
using System.Text;
using csFastFloat;

namespace LargeScale.Formats;

/// <summary>
/// Parses whole lines of entries as programs write them, at full speed. It gives up at anything else, valid or not, and
/// leaves those lines to <see cref="EntryReader"/>.
/// </summary>
internal sealed class EntryBlock(MatrixHeader header, bool mayBeInfinite)
{
    private Entry[] _entries = [];
    private int _count;

    /// <summary>The lines to parse. The last byte is a line feed, which ends every scan.</summary>
    public ReadOnlyMemory<byte> Text { get; set; }

    public int Lines { get; private set; }

    public bool IsParsed { get; private set; }

    public Span<Entry> Entries => _entries.AsSpan(0, _count);

    public void Parse()
    {
        Lines = Text.Span.Count((byte)'\n');
        if (_entries.Length < Lines)
        {
            _entries = GC.AllocateUninitializedArray<Entry>(Lines + (Lines / 4));
        }

        IsParsed = TryParse(Text.Span);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryParse(ReadOnlySpan<byte> text)
    {
        var (entries, count, position) = (_entries, 0, 0);
        var (hasIndices, hasValue, isSkew) = (!header.IsArray, !header.IsPattern, header.Symmetry == Symmetry.Skew);
        while (position < text.Length)
        {
            SkipSpaces(text, ref position);
            if (text[position] > ' ')
            {
                int row = 0, column = -1;
                var value = 1.0;
                if ((hasIndices && !(TryIndex(text, ref position, header.Rows, out row)
                        && TryIndex(text, ref position, header.Columns, out column)))
                    || (hasValue && !TryValue(text, ref position, out value))
                    || (isSkew && row == column))
                {
                    return false;
                }

                entries[count++] = new Entry(row, column, value);
            }

            position += text[position] == '\r' ? 1 : 0;
            if (text[position++] != '\n')
            {
                return false;
            }
        }

        _count = count;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryIndex(ReadOnlySpan<byte> text, ref int position, int size, out int index)
    {
        var number = 0L;
        var isValid = NumberText.ReadDigits(text, ref position, ref number) <= 10
            && (ulong)(number - 1) < (ulong)size
            && text[position] <= ' ';
        index = (int)number - 1;
        SkipSpaces(text, ref position);
        return isValid;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryValue(ReadOnlySpan<byte> text, ref int position, out double value)
    {
        var rest = text[position..];
        int length;
        if (Spelling.IsDigit(rest[rest[0] == '-' ? 1 : 0]))
        {
            length = FastDoubleParser.TryParseDouble(rest, out var used, out value) && double.IsFinite(value) ? used : 0;
        }
        else
        {
            value = rest[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            length = mayBeInfinite ? InfinityLength(rest) : 0;
        }

        position += length;
        SkipSpaces(text, ref position);
        return length > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int InfinityLength(ReadOnlySpan<byte> text)
    {
        var word = text[..text.IndexOfAny((byte)'\n', (byte)'\r')];
        var name = word is [(byte)'-', .. var rest] ? rest : word;
        return Ascii.EqualsIgnoreCase(name, "inf"u8) || Ascii.EqualsIgnoreCase(name, "infinity"u8) ? word.Length : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SkipSpaces(ReadOnlySpan<byte> text, ref int position)
    {
        while (text[position] is (byte)' ' or (byte)'\t')
        {
            position++;
        }
    }
}
