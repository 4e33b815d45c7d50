using System.Buffers.Text;
using System.Globalization;
using System.Text;

namespace LargeScale.Formats;

/// <summary>Builds UTF-8 text whose numbers read back exactly, in every locale.</summary>
internal sealed class TextOutput
{
    public const int RowsPerBlock = 4096;

    private const int NumberBytes = 32;

    private byte[] _buffer = new byte[1 << 12];
    private int _length;

    /// <summary>Formats items in blocks on all threads, and writes them in order.</summary>
    public static void WriteItems(Stream stream, int count, int itemsPerBlock, Action<TextOutput, int> format)
    {
        var blocks = (int)(((long)count + itemsPerBlock - 1) / itemsPerBlock);
        var outputs = new TextOutput[Math.Min(blocks, 4 * ThreadTeam.Threads)];
        for (var first = 0; first < blocks; first += outputs.Length)
        {
            var batch = Math.Min(outputs.Length, blocks - first);
            ThreadTeam.For(batch, (block, _) =>
            {
                var output = outputs[block] ??= new TextOutput();
                var start = (first + block) * itemsPerBlock;
                for (var item = 0; item < Math.Min(itemsPerBlock, count - start); item++)
                {
                    format(output, start + item);
                }
            });
            for (var block = 0; block < batch; block++)
            {
                outputs[block].MoveTo(stream);
            }
        }
    }

    public TextOutput Put(char ascii)
    {
        Reserve(1)[0] = (byte)ascii;
        _length++;
        return this;
    }

    public TextOutput Put(string text)
    {
        _length += Encoding.UTF8.GetBytes(text, Reserve(3 * text.Length));
        return this;
    }

    public TextOutput Put(long value)
    {
        Utf8Formatter.TryFormat(value, Reserve(NumberBytes), out var length);
        _length += length;
        return this;
    }

    /// <summary>The shortest text that parses to the same bits.</summary>
    public TextOutput Put(double value)
    {
        if (!double.IsFinite(value))
        {
            return Put(value > 0 ? "inf" : value < 0 ? "-inf" : "nan");
        }

        if (value == (int)value && (value != 0 || !double.IsNegative(value)))
        {
            return Put((long)value);
        }

        value.TryFormat(Reserve(NumberBytes), out var length, default, CultureInfo.InvariantCulture);
        _length += length;
        return this;
    }

    /// <summary>A CSV field that stays text: quoted where needed, and never taken for a formula by a spreadsheet.</summary>
    public TextOutput PutField(string text)
    {
        if (CsvText.NeedsGuard(text))
        {
            text = CsvText.Guard + text;
        }

        return !CsvText.NeedsQuotes(text)
            ? Put(text)
            : Put('"').Put(text.Replace("\"", "\"\"", StringComparison.Ordinal)).Put('"');
    }

    public TextOutput Cell(string text) => Put(',').PutField(text);

    public TextOutput Cell(double value) => Put(',').Put(value);

    /// <summary>Writes what has been built, and starts afresh.</summary>
    public void MoveTo(Stream stream)
    {
        stream.Write(_buffer, 0, _length);
        _length = 0;
    }

    private Span<byte> Reserve(int bytes)
    {
        if (_buffer.Length - _length < bytes)
        {
            Array.Resize(ref _buffer, checked(2 * (_length + bytes)));
        }

        return _buffer.AsSpan(_length);
    }
}
