using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace LargeScale.Cli.Reports;

/// <summary>Writes a page as one HTML file that needs nothing else.</summary>
internal static class PageWriter
{
    // The default encoder escapes '<', so no id can close the script element that holds the data.
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { Converters = { new ShortNumbers() } };

    public static void Write(Stream stream, Page page)
    {
        using var template = new StreamReader(OpenAsset("page.html"));
        while (template.ReadLine() is { } line)
        {
            if (line == "{{data}}")
            {
                JsonSerializer.Serialize(stream, page, Json);
            }
            else if (line is ['{', '{', .. var name, '}', '}'])
            {
                using var asset = OpenAsset(name);
                asset.CopyTo(stream);
            }
            else
            {
                stream.Write(Encoding.UTF8.GetBytes(line));
            }

            stream.Write("\n"u8);
        }
    }

    private static Stream OpenAsset(string name) => typeof(PageWriter).Assembly.GetManifestResourceStream(name)!;

    /// <summary>Nine digits are more than a page shows, and halve its size. What is not finite becomes null.</summary>
    private sealed class ShortNumbers : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
            writer.WriteRawValue(double.IsFinite(value) ? FormattableString.Invariant($"{value:G9}") : "null");
    }
}
