using System.CommandLine;
using System.Globalization;

namespace LargeScale.Cli.Options;

/// <summary>A finite number that is not negative.</summary>
internal sealed class NumberOption(string name, string placeholder, string description)
    : ValueOption(name, placeholder, description)
{
    public static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    public double? ValueIn(ParseResult arguments) => arguments.GetValue(this) is { } text ? Parse(text) : null;

    protected override string? FindFault(string text) => Parse(text) is >= 0 and <= double.MaxValue
        ? null
        : $"must be a number that is 0 or more, not '{text}'.{(text.Contains(',') ? " Write decimals with a point." : "")}";
}

/// <summary>A whole number, which may also be written as 1e6.</summary>
internal sealed class CountOption(string name, int least, string description) : ValueOption(name, "N", description)
{
    public int? ValueIn(ParseResult arguments) => arguments.GetValue(this) is { } text ? (int)NumberOption.Parse(text) : null;

    protected override string? FindFault(string text) =>
        NumberOption.Parse(text) is var value && double.IsInteger(value) && value >= least && value <= int.MaxValue
            ? null
            : $"must be a whole number from {least} to {int.MaxValue}, not '{text}'.";
}
