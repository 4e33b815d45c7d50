using System.CommandLine;

namespace LargeScale.Cli.Options;

/// <summary>
/// An option that checks its own value, and has the value null when it is left out. The parser holds every value as text,
/// because each <see cref="Option{T}"/> of a value type costs start-up time in the JIT.
/// </summary>
internal abstract class ValueOption : Option<string?>
{
    protected ValueOption(string name, string placeholder, string description)
        : base(name)
    {
        (HelpName, Description) = (placeholder, description);
        Validators.Add(result =>
        {
            if (result.Tokens is [var token] && FindFault(token.Value) is { } fault)
            {
                result.AddError($"{name} {fault}");
            }
        });
    }

    /// <summary>What is wrong with a value, as the rest of a sentence that starts with the option's name; or null.</summary>
    protected abstract string? FindFault(string text);
}

internal sealed class TextOption(string name, string placeholder, string description)
    : ValueOption(name, placeholder, description)
{
    public string? ValueIn(ParseResult arguments) => arguments.GetValue(this);

    // The parser takes a misspelt option for the value of the one before it.
    protected override string? FindFault(string text) =>
        string.IsNullOrWhiteSpace(text) ? "is empty."
        : text.StartsWith("--", StringComparison.Ordinal) ? $"needs a value, not '{text}'."
        : null;
}
