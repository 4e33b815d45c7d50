using System.CommandLine;

namespace LargeScale.Cli.Options;

/// <summary>An option that takes no value.</summary>
internal sealed class SwitchOption : Option<bool>
{
    public SwitchOption(string name, string description)
        : base(name) => (Description, Arity) = (description, ArgumentArity.Zero);

    public static SwitchOption Json() => new("--json", "Print the result as one JSON object.");

    public bool ValueIn(ParseResult arguments) => arguments.GetResult(this) is { Implicit: false };
}
