namespace LargeScale.Formats;

/// <summary>One line cut into trimmed fields, with quotes as RFC 4180 has them. A quote inside a field is plain text.</summary>
/// <remarks>
/// A CSV library such as Sep takes decoded text and one separator. Here each line above the header is tried with every
/// separator, runs of blanks among them, and fields stay bytes, because one file may mix UTF-8 with a legacy code page.
/// </remarks>
internal sealed class Row
{
    /// <summary>The separator that stands for any run of spaces and tabs.</summary>
    public const byte Blanks = (byte)' ';

    private byte[] _text = new byte[256];
    private int[] _ends = new int[16];
    private int _length;

    public int Count { get; private set; }

    /// <summary>Whether the line ended inside quotes, so that the next one continues the row.</summary>
    public bool IsOpen { get; private set; }

    /// <summary>The number of fields without the empty ones at the end.</summary>
    public int FilledCount
    {
        get
        {
            var count = Count;
            while (count > 0 && this[count - 1].IsEmpty)
            {
                count--;
            }

            return count;
        }
    }

    public int Length => _length;

    /// <summary>A field, or nothing for a column that the row does not have.</summary>
    public ReadOnlySpan<byte> this[int column]
    {
        get
        {
            if ((uint)column >= (uint)Count)
            {
                return default;
            }

            var start = column == 0 ? 0 : _ends[column - 1];
            return Spelling.Trim(_text.AsSpan(start, _ends[column] - start));
        }
    }

    /// <summary>The separator of a line that starts with a whole number.</summary>
    public static byte SeparatorAfterNumber(ReadOnlySpan<byte> line) =>
        Spelling.Trim(line).TrimStart("0123456789.\""u8) is [(byte)';' or (byte)',', ..] rest && line.Count(rest[0]) > 1
            ? rest[0]
            : Blanks;

    public void Split(ReadOnlySpan<byte> line, byte separator)
    {
        (Count, _length, IsOpen) = (0, 0, false);
        Continue(line, separator);
    }

    public void Continue(ReadOnlySpan<byte> line, byte separator)
    {
        if (_length + line.Length >= _text.Length)
        {
            Array.Resize(ref _text, 2 * (_length + line.Length));
        }

        line = separator == Blanks ? Spelling.Trim(line) : line;
        while (true)
        {
            if (IsOpen || StartsQuote(ref line))
            {
                AppendQuoted(ref line);
                if (IsOpen)
                {
                    return;
                }
            }

            var end = separator == Blanks ? line.IndexOfAny((byte)' ', (byte)'\t') : line.IndexOf(separator);
            Append(end < 0 ? line : line[..end]);
            EndField();
            if (end < 0)
            {
                return;
            }

            line = separator == Blanks ? Spelling.Trim(line[end..]) : line[(end + 1)..];
        }
    }

    public string[] ToStrings()
    {
        var fields = new string[FilledCount];
        for (var column = 0; column < fields.Length; column++)
        {
            fields[column] = Spelling.Decode(this[column]);
        }

        return fields;
    }

    private static bool StartsQuote(ref ReadOnlySpan<byte> line)
    {
        var start = 0;
        while (start < line.Length && line[start] == ' ')
        {
            start++;
        }

        var isQuoted = start < line.Length && line[start] == '"';
        line = isQuoted ? line[(start + 1)..] : line;
        return isQuoted;
    }

    private void AppendQuoted(ref ReadOnlySpan<byte> line)
    {
        int quote;
        while ((quote = line.IndexOf((byte)'"')) >= 0 && line[quote..].StartsWith("\"\""u8))
        {
            Append(line[..(quote + 1)]);
            line = line[(quote + 2)..];
        }

        IsOpen = quote < 0;
        Append(IsOpen ? line : line[..quote]);
        Append(IsOpen ? "\n"u8 : default);
        line = IsOpen ? default : line[(quote + 1)..];
    }

    private void Append(ReadOnlySpan<byte> text)
    {
        text.CopyTo(_text.AsSpan(_length));
        _length += text.Length;
    }

    private void EndField()
    {
        if (Count == _ends.Length)
        {
            Array.Resize(ref _ends, 2 * Count);
        }

        _ends[Count++] = _length;
    }
}
