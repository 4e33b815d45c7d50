using System.CommandLine;
using System.Text.Json;

namespace LargeScale.Cli.Commands;

/// <summary>An option whose values are the members of one of the libraries' enumerations, in kebab case.</summary>
internal sealed class Choice<T> : Option<string?>
    where T : struct, Enum
{
    public Choice(string name, string description)
        : base(name)
    {
        var words = Array.ConvertAll(Enum.GetNames<T>(), JsonNamingPolicy.KebabCaseLower.ConvertName);
        HelpName = "NAME";
        Description = $"{description} [{string.Join(", ", words)}]";
        Validators.Add(result =>
        {
            if (result.Tokens is [var word] && Parse(word.Value) is null)
            {
                result.AddError($"{name} must be one of {string.Join(", ", words)}; not '{word.Value}'.");
            }
        });
    }

    public T? ValueIn(ParseResult arguments) => arguments.GetValue(this) is { } word ? Parse(word) : null;

    private static T? Parse(string word) =>
        word.Replace("-", "") is var member && member.All(char.IsLetter) && Enum.TryParse<T>(member, ignoreCase: true, out var value)
            ? value
            : null;
}
