using System.Runtime.CompilerServices;
using System.Text;

namespace LargeScale.Formats;

/// <summary>
/// Parses whole lines as programs write them, at full speed. It gives up at anything else, valid or not, and leaves those
/// lines to a reader that takes them one by one and can name a fault.
/// </summary>
internal abstract class TextBlock(bool mayBeInfinite)
{
    /// <summary>The lines to parse. The last byte is a line feed, which ends every scan.</summary>
    public ReadOnlyMemory<byte> Text { get; set; }

    public int Lines { get; private set; }

    public bool IsParsed { get; private set; }

    public void Parse()
    {
        Lines = Text.Span.Count((byte)'\n');
        IsParsed = TryParse(Text.Span);
    }

    /// <summary>Leaves some room to spare, so that the next block seldom needs a new array.</summary>
    protected static T[] WithRoom<T>(T[] array, int length) =>
        array.Length >= length ? array : GC.AllocateUninitializedArray<T>(length + (length / 4));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static void SkipSpaces(ReadOnlySpan<byte> text, ref int position)
    {
        while (text[position] is (byte)' ' or (byte)'\t')
        {
            position++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static bool TryEndLine(ReadOnlySpan<byte> text, ref int position)
    {
        position += text[position] == '\r' ? 1 : 0;
        return text[position++] == '\n';
    }

    protected abstract bool TryParse(ReadOnlySpan<byte> text);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool TryValue(ReadOnlySpan<byte> text, ref int position, out double value)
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

    /// <summary>An infinity, or a number with a plus sign, many digits or a large exponent. NaN for anything else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Value, int Length) ReadRareValue(ReadOnlySpan<byte> text)
    {
        var word = text[..text.IndexOfAny("\n\r \t"u8)];
        var isNegative = word is [(byte)'-', ..];
        var name = word[(isNegative ? 1 : 0)..];
        if (mayBeInfinite && (name.SequenceEqual("inf"u8) || Ascii.EqualsIgnoreCase(name, "infinity"u8)))
        {
            return (isNegative ? double.NegativeInfinity : double.PositiveInfinity, word.Length);
        }

        return (NumberText.TryParsePlain(word, out var value) ? value : double.NaN, word.Length);
    }
}
