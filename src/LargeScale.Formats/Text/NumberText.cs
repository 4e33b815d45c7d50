using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace LargeScale.Formats;

/// <summary>Parses one number, exactly and in no locale.</summary>
internal static partial class NumberText
{
    private const NumberStyles Style =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private const int ExactDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Parses a finite number as programs write it: 12, -1.5, 2e-3.</summary>
    public static bool TryParsePlain(ReadOnlySpan<byte> text, out double value)
    {
        var position = 0;
        return (TryReadShort(text, ref position, out value) && position == text.Length)
            || (double.TryParse(text, Style, CultureInfo.InvariantCulture, out value) && double.IsFinite(value));
    }

    /// <summary>Reads digits with an optional point. Up to 15 of them are exact, so one division rounds correctly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryReadShort(ReadOnlySpan<byte> text, ref int position, out double value)
    {
        var digits = 0L;
        var count = ReadDigits(text, ref position, ref digits);
        var decimals = 0;
        if ((uint)position < (uint)text.Length && text[position] == '.')
        {
            position++;
            decimals = ReadDigits(text, ref position, ref digits);
        }

        var isExact = count + decimals is > 0 and <= ExactDigits;
        value = isExact && decimals > 0 ? digits / PowersOfTen[decimals] : digits;
        return isExact;
    }

    /// <summary>Appends digits to a value and counts them. The value is meaningless beyond 18.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ReadDigits(ReadOnlySpan<byte> text, ref int position, ref long value)
    {
        var start = position;
        while ((uint)position < (uint)text.Length && (uint)(text[position] - '0') <= 9)
        {
            value = (10 * value) + (text[position++] - '0');
        }

        return position - start;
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

    /// <summary>Whether the mark may separate thousands, as in 1,500 and 12.345 but not in 0.125 or 1.5.</summary>
    public static bool MayBeThousands(ReadOnlySpan<byte> text, int mark)
    {
        var start = text[0] is (byte)'-' or (byte)'+' ? 1 : 0;
        return text.Length == mark + 4 && mark - start is >= 1 and <= 3 && text[start] != '0'
            && Spelling.IsDigit(text[mark + 1]) && Spelling.IsDigit(text[mark + 2]) && Spelling.IsDigit(text[mark + 3]);
    }

    // Thousands are certain when spaces or apostrophes divide them, or a second separator follows: 1,234.5 or 1,234,567.
    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<group>[ ']|[.,](?=[0-9]{3}[.,]))[0-9]{3}(\k<group>[0-9]{3})*((?!\k<group>)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
