using System.Globalization;

namespace LargeScale.Formats;

/// <summary>Finds a link's shape: a well-known-text line string in its own row or in geometry.csv.</summary>
internal sealed class GmnsShapes
{
    private readonly Dictionary<string, double[]?> _shared = [];

    public GmnsShapes(string? geometryTable, Action<string>? warn)
    {
        if (geometryTable is not null)
        {
            using var file = TextFile.Open(geometryTable, warn);
            var table = Table.Open(file, ["geometry_id"], ["geometry"]);
            var (id, geometry) = (table.Find("geometry_id"), table.Find("geometry"));
            while (table.ReadRow())
            {
                _shared[table.Id(id)] = Parse(table.Text(geometry));
            }
        }
    }

    /// <summary>The same points, last to first.</summary>
    public static double[] Reverse(double[] shape) => [.. shape.Chunk(2).Reverse().SelectMany(point => point)];

    /// <summary>Null where there is no line string, and then a map draws a straight line.</summary>
    public double[]? Find(Table links, int geometry, int geometryId) =>
        links.Has(geometry) ? Parse(links.Text(geometry))
        : links.Has(geometryId) ? _shared.GetValueOrDefault(links.Id(geometryId))
        : null;

    private static double[]? Parse(string text)
    {
        if (!text.StartsWith("LINESTRING", StringComparison.OrdinalIgnoreCase) || text.Split('(', ')') is not [_, var points, _])
        {
            return null;
        }

        double[] shape =
        [
            .. from point in points.Split(',')
               let numbers = point.Split(' ', StringSplitOptions.RemoveEmptyEntries)
               from number in numbers.Length < 2 ? ["", ""] : numbers[..2]
               select double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                   ? value
                   : double.NaN,
        ];
        return shape.Length >= 4 && Array.TrueForAll(shape, double.IsFinite) ? shape : null;
    }
}
