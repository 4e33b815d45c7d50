using System.Globalization;
using System.Text.RegularExpressions;

namespace LargeScale.Formats;

/// <summary>The Python dictionary that starts a .npy array. It is matched as text and never evaluated.</summary>
internal sealed partial record NpyHeader(NpyType Type, bool IsFortranOrder, int[] Shape, int Count)
{
    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public string ShapeText => $"({string.Join(", ", Shape)})";

    public static NpyHeader Parse(string text, Source source)
    {
        var descr = DescrEntry().Match(text);
        var type = descr.Groups["fields"].Success ? throw NpyType.Structured(source)
            : descr.Success ? NpyType.Parse(descr.Groups["name"].Value, source)
            : throw Lacks("descr", source);
        var order = OrderEntry().Match(text) is { Success: true } match ? match : throw Lacks("fortran_order", source);
        var sizes = ShapeEntry().Match(text) is { Success: true } shape
            ? shape.Groups["size"].Captures.Select(size => double.Parse(size.Value, CultureInfo.InvariantCulture)).ToArray()
            : throw Lacks("shape", source);
        var count = sizes.Aggregate(1.0, (product, size) => product * size);
        if (!(count <= Limits.Entries) || Array.Exists(sizes, size => size > Limits.Entries))
        {
            throw source.Error($"the header claims a shape beyond the limit of {Limits.Entries} values");
        }

        return Limits.FindDimensionFault((long)sizes.DefaultIfEmpty().Max(), (long)count) is { } fault && sizes.Length < 3
            ? throw source.Error($"the header claims {fault}")
            : new NpyHeader(type, order.Groups["order"].Value == "True", Array.ConvertAll(sizes, size => (int)size), (int)count);
    }

    /// <summary>A place among the stored items, as Python would index it.</summary>
    public string ShowIndex(int position)
    {
        var index = new int[Shape.Length];
        for (var step = 0; step < Shape.Length; step++)
        {
            var axis = IsFortranOrder ? step : Shape.Length - 1 - step;
            (position, index[axis]) = Math.DivRem(position, Shape[axis]);
        }

        return $"[{string.Join(", ", index)}]";
    }

    private static InputException Lacks(string key, Source source) =>
        source.Error($"the header is damaged: it has no valid '{key}'");

    [GeneratedRegex("""['"]descr['"]\s*:\s*((?<fields>[\[(])|['"](?<name>[^'"]*)['"])""")]
    private static partial Regex DescrEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(?<order>True|False)""")]
    private static partial Regex OrderEntry();

    // Python 2 wrote an L after a long integer. NumPy allows 64 dimensions.
    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?>\s*(?<size>[0-9]{1,30})L?\s*(,|(?=\)))){0,64}\s*\)""")]
    private static partial Regex ShapeEntry();
}
