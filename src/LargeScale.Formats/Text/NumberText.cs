using System.Globalization;
using System.Text.RegularExpressions;

namespace LargeScale.Formats;

/// <summary>Parses one number, exactly and in no locale.</summary>
internal static partial class NumberText
{
    private const NumberStyles Style =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>Parses a finite number as programs write it: 12, -1.5, 2e-3.</summary>
    public static bool TryParsePlain(ReadOnlySpan<byte> text, out double value)
    {
        var position = 0;
        return (FastNumber.TryRead(text, ref position, out value) && position == text.Length)
            || (double.TryParse(text, Style, CultureInfo.InvariantCulture, out value) && double.IsFinite(value));
    }

    /// <summary>
    /// Parses the other spellings: infinities, Fortran exponents, decimal commas and unmistakable thousands separators.
    /// </summary>
    /// <param name="text">The number.</param>
    /// <param name="value">Its value, never NaN.</param>
    /// <param name="mark">The decimal mark that it has, or a space for none.</param>
    public static bool TryParseUnusual(string text, out double value, out char mark)
    {
        (value, mark) = (0, ' ');
        if (text.Length > 2000)
        {
            return false;
        }

        text = string.Concat(text.Select(Spelling.Narrow)).Trim().ToLowerInvariant();
        if ((text is ['+' or '-', ..] ? text[1..] : text) is "inf" or "infinity" or "∞" or ".inf" or "1.#inf")
        {
            value = text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return true;
        }

        if (text.AsSpan().IndexOfAny(" ',") >= 0 && Grouped().Match(text) is { Success: true } grouped)
        {
            text = text.Replace(grouped.Groups["group"].Value, "", StringComparison.Ordinal);
        }

        mark = text.Contains(',', StringComparison.Ordinal) ? ',' : text.Contains('.', StringComparison.Ordinal) ? '.' : ' ';
        text = text.Replace(',', '.').Replace('d', 'e');

        // Fortran drops the letter before an exponent of three digits: 1.5-300.
        if (mark != ' ' && text is [.., >= '0' and <= '9', '+' or '-', _, _, _])
        {
            text = text.Insert(text.Length - 4, "e");
        }

        return double.TryParse(text, Style, CultureInfo.InvariantCulture, out value) && !double.IsNaN(value);
    }

    public static bool IsNumber(string text) => TryParseUnusual(text, out _, out _);

    /// <summary>Whether a word stands where a number is meant, even a faulty or missing one, and so is no heading.</summary>
    public static bool IsNumberLike(string word) =>
        (word is [var first, ..] && Spelling.Narrow(first) is '-' or '+' or '.' or '#' or '∞' or (>= '0' and <= '9'))
        || Spelling.Key(word) is "inf" or "infinity" or "nan" or "na" or "null";

    /// <summary>Whether the mark may separate thousands, as in 1,500 and 12.345 but not in 0.125 or 1.5.</summary>
    public static bool MayBeThousands(ReadOnlySpan<byte> text, int mark)
    {
        var start = text[0] is (byte)'-' or (byte)'+' ? 1 : 0;
        return text.Length == mark + 4 && mark - start is >= 1 and <= 3 && text[start] != '0'
            && Spelling.IsDigit(text[mark + 1]) && Spelling.IsDigit(text[mark + 2]) && Spelling.IsDigit(text[mark + 3]);
    }

    // Thousands are certain when spaces or apostrophes divide them, or a second separator follows: 1,234.5 or 1,234,567.
    [GeneratedRegex(
        @"^[+-]?[1-9][0-9]{0,2}(?<group>[ ']|[.,](?=[0-9]{3}[.,]))[0-9]{3}(\k<group>[0-9]{3})*" +
        @"((?!\k<group>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
