using System.Text;
using System.Text.Json;

namespace LargeScale.Cli.Hosting;

/// <summary>A command's result as named values, for a person or as one JSON object.</summary>
internal sealed class Summary
{
    private readonly List<Entry> _entries = [];

    /// <summary>Adds a string, a Boolean, a number, another summary or a list of these.</summary>
    /// <param name="name">The name in JSON.</param>
    /// <param name="value">The value.</param>
    /// <param name="label">The name for a person. A value without one appears only in JSON.</param>
    /// <param name="format">How a number is rounded for a person. JSON keeps every digit.</param>
    public Summary Add(string name, object value, string? label = null, string? format = null)
    {
        _entries.Add(new Entry(name, value, label, format));
        return this;
    }

    /// <summary>Adds text that is only for a person.</summary>
    public Summary AddLine(string label, string text)
    {
        _entries.Add(new Entry(Name: null, text, label, Format: null));
        return this;
    }

    /// <summary>The values that open the summary of any solve.</summary>
    public static Summary OfSolve(Enum status, bool converged, string message) =>
        new Summary().Add("formatVersion", 1).AddEnding(status, converged, message);

    public Summary AddEnding(Enum status, bool converged, string message) => this
        .Add("status", JsonNamingPolicy.CamelCase.ConvertName(status.ToString()))
        .Add("converged", converged)
        .Add("message", message, "Result");

    public void Print(TextWriter writer, bool asJson)
    {
        if (asJson)
        {
            using var text = new MemoryStream();
            WriteJson(text);
            writer.Write(Encoding.UTF8.GetString(text.ToArray()));
            return;
        }

        foreach (var entry in _entries.Where(entry => entry.Label is not null))
        {
            writer.WriteLine($"{entry.Label,-20}{(entry.Value as IFormattable)?.ToString(entry.Format, null) ?? entry.Value}");
        }
    }

    public void WriteJson(Stream stream)
    {
        using (var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            Write(json, this);
        }

        stream.Write("\n"u8);
    }

    private static void Write(Utf8JsonWriter json, object value)
    {
        switch (value)
        {
            case string text:
                json.WriteStringValue(text);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case double number when !double.IsFinite(number):
                json.WriteNullValue();
                break;
            case int or long or double:
                json.WriteNumberValue(((IConvertible)value).ToDouble(null));
                break;
            case Summary summary:
                json.WriteStartObject();
                foreach (var entry in summary._entries.Where(entry => entry.Name is not null))
                {
                    json.WritePropertyName(entry.Name!);
                    Write(json, entry.Value);
                }

                json.WriteEndObject();
                break;
            default:
                json.WriteStartArray();
                foreach (var item in (IEnumerable<object>)value)
                {
                    Write(json, item);
                }

                json.WriteEndArray();
                break;
        }
    }

    private sealed record Entry(string? Name, object Value, string? Label, string? Format);
}
