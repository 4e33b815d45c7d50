using System.CommandLine;
using System.Text.Json;

namespace LargeScale.Cli.Options;

/// <summary>One of a few words, in any letter case and with or without its hyphens.</summary>
internal class ChoiceOption(string name, string description, params string[] words)
    : ValueOption(name, "NAME", $"{description} [{string.Join(", ", words)}]")
{
    public IReadOnlyList<string> Words => words;

    /// <summary>The position of the chosen word.</summary>
    public int? IndexIn(ParseResult arguments) => arguments.GetValue(this) is { } text ? IndexOf(text) : null;

    protected static string[] WordsOf(Type enumeration) =>
        Array.ConvertAll(Enum.GetNames(enumeration), JsonNamingPolicy.KebabCaseLower.ConvertName);

    protected override string? FindFault(string text) =>
        IndexOf(text) >= 0 ? null : $"must be one of {string.Join(", ", words)}; not '{text}'.";

    // A hyphen before a number is its sign: -1 is not 1.
    private static string Key(string text) => text is ['-', >= '0' and <= '9', ..] ? text : text.Replace("-", "");

    private int IndexOf(string text) =>
        Array.FindIndex(words, word => Key(word).Equals(Key(text), StringComparison.OrdinalIgnoreCase));
}

/// <summary>A member of one of the libraries' enumerations, so that the names agree.</summary>
internal sealed class ChoiceOption<T>(string name, string description) : ChoiceOption(name, description, WordsOf(typeof(T)))
    where T : struct, Enum
{
    public T? ValueIn(ParseResult arguments) => IndexIn(arguments) is { } index ? Enum.GetValues<T>()[index] : null;
}
