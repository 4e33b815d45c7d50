using System.Runtime.CompilerServices;

namespace LargeScale.Formats;

/// <summary>Lines of a LIBSVM file, parsed in bulk for <see cref="LibSvmReader"/>.</summary>
internal sealed class LibSvmBlock() : TextBlock(mayBeInfinite: false)
{
    /// <summary>An index of this many digits is always below <see cref="Limits.Entries"/>.</summary>
    private const int SafeDigits = 9;

    private double[] _labels = [];
    private int[] _ends = [];
    private int[] _lines = [];
    private int[] _indices = [];
    private double[] _values = [];
    private int _rows;
    private int _count;

    public ReadOnlySpan<double> Labels => _labels.AsSpan(0, _rows);

    /// <summary>Where each row's entries end.</summary>
    public ReadOnlySpan<int> Ends => _ends.AsSpan(0, _rows);

    /// <summary>Each row's line within the block, counted from 1.</summary>
    public ReadOnlySpan<int> RowLines => _lines.AsSpan(0, _rows);

    public ReadOnlySpan<int> Indices => _indices.AsSpan(0, _count);

    public ReadOnlySpan<double> Values => _values.AsSpan(0, _count);

    public int LowestIndex { get; private set; }

    public int HighestIndex { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool TryParse(ReadOnlySpan<byte> text)
    {
        var colons = text.Count((byte)':');
        (_indices, _values) = (WithRoom(_indices, colons), WithRoom(_values, colons));
        (_labels, _ends, _lines) = (WithRoom(_labels, Lines), WithRoom(_ends, Lines), WithRoom(_lines, Lines));
        (_rows, _count, LowestIndex, HighestIndex) = (0, 0, int.MaxValue, -1);
        for (int position = 0, line = 1; position < text.Length; line++)
        {
            SkipSpaces(text, ref position);
            var isRow = text[position] > ' ' && text[position] != '#';
            if (isRow)
            {
                position = ParseRow(text, position);
                if (position < 0)
                {
                    return false;
                }

                (_ends[_rows], _lines[_rows]) = (_count, line);
                _rows++;
            }

            if (text[position] == '#')
            {
                var comment = text.Slice(position, text[position..].IndexOfAny((byte)'\n', (byte)'\r'));
                position += isRow || !Spelling.IsSpreadsheetError(comment) ? comment.Length : 0;
            }

            if (!TryEndLine(text, ref position))
            {
                return false;
            }
        }

        return true;
    }

    /// <returns>The position after the last entry, or -1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ParseRow(ReadOnlySpan<byte> text, int position)
    {
        position += text[position] == '+' && Spelling.IsDigit(text[position + 1]) ? 1 : 0;
        if (!TryValue(text, ref position, out _labels[_rows]))
        {
            return -1;
        }

        if (text[position] == 'q' && text[position - 1] <= ' ' && text[position..].StartsWith("qid:"u8))
        {
            var query = 0UL;
            position += "qid:".Length;
            if (FastNumber.ReadDigits(text, ref position, ref query) == 0)
            {
                return -1;
            }

            SkipSpaces(text, ref position);
        }

        var (indices, values, count, lowest, highest) = (_indices, _values, _count, LowestIndex, HighestIndex);
        while (Spelling.IsDigit(text[position]))
        {
            var index = 0UL;
            if (FastNumber.ReadDigits(text, ref position, ref index) > SafeDigits || text[position++] != ':'
                || !TryValue(text, ref position, out var value))
            {
                return -1;
            }

            (indices[count], values[count]) = ((int)index, value);
            (lowest, highest) = (Math.Min(lowest, (int)index), Math.Max(highest, (int)index));
            count++;
        }

        (_count, LowestIndex, HighestIndex) = (count, lowest, highest);
        return position;
    }
}
