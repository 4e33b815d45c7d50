using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace LargeScale.Formats;

/// <summary>Makes one thing of the many ways in which people and programs write a word or an id.</summary>
internal static class Spelling
{
    /// <summary>Spaces, tabs and the control characters that exports leave, such as NUL and Ctrl-Z.</summary>
    public static bool IsBlank(byte value) => value <= ' ';

    public static bool IsDigit(byte value) => (uint)(value - '0') <= 9;

    /// <summary>A cell such as #N/A or #DIV/0!, which must not pass for a comment.</summary>
    public static bool IsSpreadsheetError(ReadOnlySpan<byte> line)
    {
        var cell = line.IndexOfAny((byte)',', (byte)'|') is >= 0 and var end ? line[..end] : line;
        return cell.StartsWith("#N/A"u8)
            || NextWord(ref cell) is [(byte)'#', >= (byte)'A' and <= (byte)'Z', .., (byte)'!' or (byte)'?'];
    }

    /// <summary>An empty cell, as GMNS, NumPy, R, pandas and databases write it.</summary>
    public static bool IsMissing(ReadOnlySpan<byte> cell) =>
        cell.IsEmpty || Ascii.EqualsIgnoreCase(cell, "nan"u8) || Ascii.EqualsIgnoreCase(cell, "null"u8)
        || cell.SequenceEqual("NA"u8) || cell.SequenceEqual("<NA>"u8) || cell.SequenceEqual("(null)"u8);

    /// <summary>The label of a spreadsheet's row of totals.</summary>
    public static bool IsTotal(string label) => Key(label) is "total" or "totals" or "sum" or "grandtotal";

    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text)
    {
        int start = 0, end = text.Length;
        while (start < end && IsBlank(text[start]))
        {
            start++;
        }

        while (start < end && IsBlank(text[end - 1]))
        {
            end--;
        }

        return text[start..end];
    }

    /// <summary>Cuts the next word, between blanks or semicolons, off the text. Empty when none is left.</summary>
    public static ReadOnlySpan<byte> NextWord(scoped ref ReadOnlySpan<byte> text)
    {
        while (text is [var first, ..] && (IsBlank(first) || first == ';'))
        {
            text = text[1..];
        }

        var length = 0;
        while (length < text.Length && !IsBlank(text[length]) && text[length] != ';')
        {
            length++;
        }

        var word = text[..length];
        text = text[length..];
        return word;
    }

    /// <summary>Reads UTF-8, or else Windows-1252: field by field, since edited files mix the two.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        Ascii.IsValid(text) ? Encoding.UTF8.GetString(text) : DecodeWide(text);

    /// <summary>A keyword or column name without its case, spaces and punctuation: "From Node ID" is from_node_id.</summary>
    public static string Key(string name)
    {
        var key = new StringBuilder(name.Length);
        foreach (var letter in name)
        {
            if (char.IsLetterOrDigit(letter))
            {
                key.Append(char.ToLowerInvariant(Narrow(letter)));
            }
        }

        return key.ToString();
    }

    /// <summary>The ASCII character for a full-width one, a typographic minus sign or an unusual space.</summary>
    public static char Narrow(char letter) => letter switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(letter - 0xFEE0),
        '\u2212' or '\u2013' => '-',
        _ => char.IsWhiteSpace(letter) ? ' ' : letter,
    };

    /// <summary>
    /// An id as all files agree on it: 1.0, 1,0 and 1.000e+00 are 1. Anything else is text, so 007 and 1E5 stay as they are.
    /// </summary>
    public static string Id(string text)
    {
        var mark = text.AsSpan().IndexOfAny('.', ',');
        if (mark < 1 && !text.Contains('+', StringComparison.Ordinal))
        {
            return text;
        }

        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        var number = text.Replace(',', '.').Replace('D', 'e').Replace('d', 'e');
        return decimal.TryParse(number, Style, CultureInfo.InvariantCulture, out var value) && decimal.IsInteger(value)
            && text[0] != '+' && (value != 0 || text[0] == '0')
            ? decimal.Truncate(value).ToString(CultureInfo.InvariantCulture)
            : text;
    }

    /// <summary>Text from a file, made safe and short enough for a message.</summary>
    public static string Quote(string text)
    {
        var shown = string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return shown.Length < text.Length ? $"'{shown}...'" : $"'{shown}'";
    }

    public static string Quote(ReadOnlySpan<byte> text) => Quote(Decode(Trim(text[..Math.Min(text.Length, 256)])));

    /// <summary>A number for a message, the same in every locale.</summary>
    public static string Show(double value) => value.ToString("G15", CultureInfo.InvariantCulture);

    /// <summary>The end of a message about an unknown name: the nearest known one, or all of them if none is near.</summary>
    public static string Suggest(string name, IReadOnlyCollection<string> known)
    {
        var key = Key(name[..Math.Min(name.Length, 100)]);
        var nearest = known.MinBy(candidate => EditDistance(key, Key(candidate)));
        return nearest is null ? "there are none"
            : EditDistance(key, Key(nearest)) <= Math.Max(nearest.Length, key.Length) / 2 ? $"did you mean {Quote(nearest)}?"
            : $"the choices are {List(known)}";
    }

    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(25).Select(Quote)) + (names.Count > 25 ? ", ..." : "");

    private static string DecodeWide(ReadOnlySpan<byte> text)
    {
        var encoding = Utf8.IsValid(text) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var decoded = encoding.GetString(text).Replace('\u00A0', ' ').Trim().Trim('\uFEFF');
        return ComposeAccents(decoded);
    }

    /// <summary>Joins accents that macOS stores apart. <see cref="string.Normalize()"/> does nothing without ICU.</summary>
    private static string ComposeAccents(string text)
    {
        foreach (var (accent, letters, composed) in Accents())
        {
            for (var index = 0; index < letters.Length && text.Contains(accent, StringComparison.Ordinal); index++)
            {
                text = text.Replace($"{letters[index]}{accent}", $"{composed[index]}", StringComparison.Ordinal);
            }
        }

        return text;
    }

    private static (char Accent, string Letters, string Composed)[] Accents() =>
    [
        ('\u0300', "AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        ('\u0301', "ACEINORSUYZaceinorsuyz", "ÁĆÉÍŃÓŔŚÚÝŹáćéíńóŕśúýź"),
        ('\u0302', "ACEIOSUYaceiosuy", "ÂĈÊÎÔŜÛŶâĉêîôŝûŷ"),
        ('\u0303', "AINOUainou", "ÃĨÑÕŨãĩñõũ"),
        ('\u0308', "AEIOUYaeiouy", "ÄËÏÖÜŸäëïöüÿ"),
        ('\u030A', "AUau", "ÅŮåů"),
        ('\u030C', "CENRSZcenrsz", "ČĚŇŘŠŽčěňřšž"),
        ('\u0327', "CNRScnrs", "ÇŅŖŞçņŗş"),
    ];

    private static int EditDistance(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j < row.Length; j++)
            {
                var replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
