using System.Globalization;

namespace LargeScale.Formats;

/// <summary>Keeps a spreadsheet from running an id as a formula, by an apostrophe that reading takes off again.</summary>
internal static class CsvText
{
    public const char Guard = '\'';

    public static bool NeedsQuotes(string text) =>
        text.AsSpan().ContainsAny(',', ';', '"') || text.AsSpan().ContainsAny('\n', '\r', '\t');

    public static bool NeedsGuard(string text) => text.AsSpan().TrimStart(" '") switch
    {
        ['=' or '@' or '+' or '\t' or '\r' or '\n', ..] => true,
        ['-', ..] => !decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _),
        _ => false,
    };

    public static string Unguard(string field) => field is [Guard, .. var text] && NeedsGuard(text) ? text : field;
}
