using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace LargeScale.Cli.Commands;

/// <summary>Makes options that check their own values. An option that is left out has the value null.</summary>
internal static class Flags
{
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<bool> Json() => Switch("--json", "Print the result as one JSON object.");

    public static Option<string?> Text(string name, string placeholder, string description) => new(name)
    {
        HelpName = placeholder,
        Description = description,
        CustomParser = result => string.IsNullOrWhiteSpace(result.Tokens[0].Value)
            ? Refuse<string?>(result, $"{name} is empty.")
            : result.Tokens[0].Value,
    };

    public static Option<double?> NonNegative(string name, string placeholder, string description) =>
        Number(name, placeholder, description, "a number that is 0 or more", value => value >= 0 && double.IsFinite(value));

    /// <summary>A whole number, which may also be written as 1e6. Cast its value to <c>int?</c>.</summary>
    public static Option<double?> Count(string name, int least, string description) => Number(
        name,
        "N",
        description,
        $"a whole number from {least} to 2147483647",
        value => double.IsInteger(value) && value >= least && value <= int.MaxValue);

    private static Option<double?> Number(
        string name, string placeholder, string description, string expected, Func<double, bool> isValid) => new(name)
        {
            HelpName = placeholder,
            Description = description,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                var hint = text.Contains(',') ? " Write decimals with a point, and no thousands separators." : "";
                return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && isValid(value)
                    ? value
                    : Refuse<double?>(result, $"{name} must be {expected}, not '{text}'.{hint}");
            },
        };

    private static T? Refuse<T>(ArgumentResult result, string message)
    {
        result.AddError(message);
        return default;
    }
}
