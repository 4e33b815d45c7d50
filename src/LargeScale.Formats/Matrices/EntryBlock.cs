using System.Runtime.CompilerServices;
using System.Text;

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
        var number = 0UL;
        var isValid = FastNumber.ReadDigits(text, ref position, ref number) <= 10
            && number - 1 < (ulong)size
            && text[position] <= ' ';
        index = (int)number - 1;
        SkipSpaces(text, ref position);
        return isValid;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryValue(ReadOnlySpan<byte> text, ref int position, out double value)
    {
        var (start, isNegative) = (position, text[position] == '-');
        position += isNegative ? 1 : 0;
        if (FastNumber.TryRead(text, ref position, out value))
        {
            value = isNegative ? -value : value;
        }
        else
        {
            (value, var length) = ReadRareValue(text[start..]);
            position = start + length;
        }

        SkipSpaces(text, ref position);
        return !double.IsNaN(value);
    }

    /// <summary>An infinity, or a number with many digits or a large exponent. NaN for anything else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Value, int Length) ReadRareValue(ReadOnlySpan<byte> text)
    {
        var word = text[..text.IndexOfAny((byte)'\n', (byte)'\r', (byte)' ')];
        var isNegative = word is [(byte)'-', ..];
        var name = word[(isNegative ? 1 : 0)..];
        if (mayBeInfinite && (name.SequenceEqual("inf"u8) || Ascii.EqualsIgnoreCase(name, "infinity"u8)))
        {
            return (isNegative ? double.NegativeInfinity : double.PositiveInfinity, word.Length);
        }

        return (NumberText.TryParsePlain(word, out var value) ? value : double.NaN, word.Length);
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
