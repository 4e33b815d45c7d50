namespace LargeScale.Formats;

/// <summary>The lines of an input as bytes, whatever their ends, and the place that messages about them name.</summary>
internal sealed class TextFile : IDisposable
{
    private byte[] _buffer = GC.AllocateUninitializedArray<byte>(1 << 16);
    private int _next;
    private int _end;
    private int _lineStart;
    private int _lineLength;
    private bool _exhausted;
    private bool _repeat;

    /// <summary>Takes over the input, and closes it if it is not text.</summary>
    public TextFile(InputFile input, Action<string>? warn)
    {
        if (input.BinaryKind is not null)
        {
            input.Dispose();
            throw new InputException($"expected text, but this is {input.BinaryKind}", input.Path);
        }

        Input = input;
        Source = new Source(input.Path, warn);
        Fields = new FieldReader(this);
    }

    public InputFile Input { get; }

    public Source Source { get; }

    public FieldReader Fields { get; }

    public long LineNumber { get; private set; }

    /// <summary>The current line without its end. Valid until the next read.</summary>
    public ReadOnlySpan<byte> Line => _buffer.AsSpan(_lineStart, _lineLength);

    /// <summary>The text fetched beyond the current line. Unlike <see cref="Peek"/>, it keeps the line.</summary>
    public ReadOnlySpan<byte> Buffered => _buffer.AsSpan(_next, _end - _next);

    /// <summary>False for a last line with no line end, as in a file cut short.</summary>
    public bool LineIsEnded { get; private set; } = true;

    public static TextFile Open(string path, Action<string>? warn) => new(InputFile.Open(path), warn);

    public bool ReadLine()
    {
        if (_repeat)
        {
            _repeat = false;
            return true;
        }

        var length = Buffered.IndexOfAny((byte)'\n', (byte)'\r');

        // A line end in the buffer's last byte may be half of CR LF.
        while ((length < 0 || _next + length + 1 == _end) && !_exhausted)
        {
            Refill(_next == 0 && _end == _buffer.Length ? 2 * _buffer.Length : 0);
            length = Buffered.IndexOfAny((byte)'\n', (byte)'\r');
        }

        if (_next == _end)
        {
            return false;
        }

        LineNumber++;
        LineIsEnded = length >= 0;
        _lineStart = _next;
        _lineLength = LineIsEnded ? length : _end - _next;
        _next += _lineLength;
        _next += Buffered is [(byte)'\r', (byte)'\n', ..] ? 2 : LineIsEnded ? 1 : 0;
        return true;
    }

    /// <summary>Moves to the next line that is not blank, a comment, or the fence of text pasted from Markdown.</summary>
    public bool ReadContent(ReadOnlySpan<byte> commentMarks = default)
    {
        while (ReadLine())
        {
            var text = Spelling.Trim(Line);
            if (!text.IsEmpty && !text.StartsWith("```"u8)
                && (!commentMarks.Contains(text[0]) || Spelling.IsSpreadsheetError(text)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Makes the next read give the current line again.</summary>
    public void RepeatLine() => _repeat = true;

    /// <summary>Shows the text after the current line, for parsing in bulk. It may end within a line.</summary>
    public ReadOnlyMemory<byte> Peek(int size)
    {
        if (!_exhausted && _end - _next < size / 2)
        {
            Refill((int)Math.Min(size, Input.MaxBytes));
        }

        return _buffer.AsMemory(_next, _repeat ? 0 : _end - _next);
    }

    /// <summary>Passes over whole lines of what <see cref="Peek"/> showed.</summary>
    public void Skip(int bytes, int lines)
    {
        _next += bytes;
        LineNumber += lines;
    }

    public InputException Error(string cause, int? column = null) =>
        new(cause, Input.Path, LineNumber > 0 ? LineNumber : null, column);

    public void Warn(string cause, long? line) => Source.Warn(cause, line);

    /// <summary>For a file whose rows end in a number: nothing else can show that the last one lost digits.</summary>
    public void WarnIfLineIsOpen()
    {
        if (!LineIsEnded)
        {
            Warn("the last line has no line end; if the file was cut short, its last number is wrong", LineNumber);
        }
    }

    public void Dispose() => Input.Dispose();

    private void Refill(int size)
    {
        if (size > Limits.LineBytes)
        {
            throw new InputException(
                $"the line is longer than the limit of {Limits.LineBytes >> 20} MiB", Input.Path, LineNumber + 1);
        }

        var unread = Buffered;
        if (size > _buffer.Length)
        {
            _buffer = GC.AllocateUninitializedArray<byte>(size);
        }

        unread.CopyTo(_buffer);
        _next = 0;
        _end = unread.Length + Input.Fill(_buffer.AsSpan(unread.Length));
        _exhausted = _end < _buffer.Length;
    }
}
