namespace LargeScale.Formats;

/// <summary>The start of a text file, which shows its format. It is taken apart only when asked for.</summary>
internal sealed class TextHead(byte[] text)
{
    private const int HeadBytes = 64 << 10;

    /// <summary>The lines that are not blank. The last may be incomplete.</summary>
    public IReadOnlyList<string> Lines => field ??=
        Spelling.Decode(text).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    /// <summary>The comments above everything else, with their marks.</summary>
    public IEnumerable<string> Comments => Lines.TakeWhile(line => line[0] is '#' or '%');

    public static TextHead Of(TextFile file)
    {
        var start = file.Peek(HeadBytes).Span;
        return new TextHead(start[..Math.Min(start.Length, HeadBytes)].ToArray());
    }
}
