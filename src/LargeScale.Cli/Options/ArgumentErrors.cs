using System.CommandLine;

namespace LargeScale.Cli.Options;

/// <summary>Picks, from all that the parser objects to, the cause that the user should hear of.</summary>
internal static class ArgumentErrors
{
    public static string Describe(ParseResult arguments)
    {
        if (arguments.UnmatchedTokens is not [var unknown, ..])
        {
            return arguments.Errors[0].Message;
        }

        var command = arguments.CommandResult.Command;
        var names = command.Options.Concat<Symbol>(command.Subcommands).Select(symbol => (Word: symbol.Name, Usage: symbol.Name));
        var choices = command.Options.OfType<ChoiceOption>()
            .SelectMany(option => option.Words.Select(word => (Word: word, Usage: $"{option.Name} {word}")));
        var nearest = names.Concat(choices).MaxBy(candidate => Likeness(candidate.Word, unknown));
        var hint = Likeness(nearest.Word, unknown) >= 0.5 ? $" Did you mean {nearest.Usage}?" : "";
        return $"'{unknown}' is not an argument of {command.Name}.{hint}";
    }

    /// <summary>Dice's coefficient on pairs of letters: 1 for the same word, 0 for words with nothing in common.</summary>
    private static double Likeness(string first, string second)
    {
        var (left, right) = (Pairs(first), Pairs(second));
        return 2.0 * left.Count(right.Contains) / (left.Count + right.Count);

        static HashSet<string> Pairs(string word)
        {
            var padded = $" {word.Trim('-').ToUpperInvariant()} ";
            return [.. Enumerable.Range(0, padded.Length - 1).Select(start => padded.Substring(start, 2))];
        }
    }
}
