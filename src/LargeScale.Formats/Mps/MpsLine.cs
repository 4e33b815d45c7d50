namespace LargeScale.Formats;

/// <summary>
/// The words of one line of an MPS file. A line that keeps to the fixed format's columns is cut at them, so that names may hold
/// spaces. Any other is cut at its blanks.
/// </summary>
internal sealed class MpsLine(TextFile file)
{
    /// <summary>The fixed format's fields: a type, a name, and two pairs of a name and a number.</summary>
    private static readonly Range[] Fields = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

    private readonly List<Range> _words = [];

    public int Count => _words.Count;

    public ReadOnlySpan<byte> this[int word] => Spelling.Trim(file.Line[_words[word]]);

    public string Name(int word) => file.Fields.Text(this[word]);

    /// <summary>A word in capitals, without the quotes that markers have.</summary>
    public string Keyword(int word) => Spelling.Decode(this[word]).Trim('\'').ToUpperInvariant();

    public void CutAtBlanks()
    {
        var line = file.Line;
        _words.Clear();
        for (var end = 0; end < line.Length; end++)
        {
            var start = end;
            while (end < line.Length && !Spelling.IsBlank(line[end]))
            {
                end++;
            }

            if (end > start)
            {
                _words.Add(start..end);
            }
        }
    }

    /// <summary>Cuts the line at the fixed columns instead, if it keeps to them and fills the fields that it must.</summary>
    /// <param name="required">A bit for each field that must be filled, from the lowest.</param>
    /// <param name="allowed">The same for those that may be.</param>
    public void PreferColumns(int required, int allowed)
    {
        var filled = 0;
        foreach (var word in _words)
        {
            var field =
                Array.FindIndex(Fields, field => field.Start.Value <= word.Start.Value && word.End.Value <= field.End.Value);
            if (field < 0 || (field is 0 or 3 or 5 && (filled & (1 << field)) != 0))
            {
                return;
            }

            filled |= 1 << field;
        }

        var isPaired = ((filled >> 4) & 1) == (filled >> 5);
        if ((filled & required) == required && (filled & ~allowed) == 0 && isPaired && !file.Line.Contains((byte)'\t'))
        {
            _words.Clear();
            for (var field = 0; field < Fields.Length; field++)
            {
                if ((filled & (1 << field)) != 0)
                {
                    _words.Add(Fields[field].Start..Math.Min(Fields[field].End.Value, file.Line.Length));
                }
            }
        }
    }

    /// <summary>Drops a comment, which starts with a dollar sign in place of a row's name.</summary>
    public void DropComment(Func<string, bool> isName)
    {
        for (var word = 2; word < Count; word++)
        {
            if (this[word][0] == '$' && !isName(Name(word)))
            {
                _words.RemoveRange(word, Count - word);
            }
        }
    }
}
