namespace LargeScale.Formats;

/// <summary>Cuts the text ahead into blocks of whole lines, parses them on all threads and hands them on in order.</summary>
internal sealed class BulkReader<TBlock>(TextFile file, Func<TBlock> createBlock)
    where TBlock : TextBlock
{
    /// <summary>How many lines to read one by one after a failure, so that a file of odd lines is not parsed twice.</summary>
    public const int LinesBetweenAttempts = 20_000;

    private const int BlockBytes = 64 << 10;

    /// <summary>The end of the text is left to the line reader, which looks for signs of a cut there.</summary>
    private const int TailBytes = 256;

    private readonly TBlock?[] _blocks = new TBlock[Math.Min(4 * ThreadTeam.Threads, 64)];

    /// <summary>False if the next lines have to be read one by one.</summary>
    /// <param name="tryAccept">Takes a block, or declines it, while the file is still on the line before it.</param>
    public bool TryRead(Func<TBlock, bool> tryAccept)
    {
        var count = CutIntoBlocks(file.Peek(_blocks.Length * BlockBytes));
        if (count == 0)
        {
            return false;
        }

        ThreadTeam.For(count, (index, _) => _blocks[index]!.Parse());
        foreach (var block in _blocks.AsSpan(0, count))
        {
            if (!block!.IsParsed || !tryAccept(block))
            {
                return false;
            }

            file.Skip(block.Text.Length, block.Lines);
        }

        return true;
    }

    private int CutIntoBlocks(ReadOnlyMemory<byte> text)
    {
        var count = 0;
        while (count < _blocks.Length && text.Length > 16 * TailBytes)
        {
            var usable = text.Span[..^TailBytes];
            var length = usable[..Math.Min(BlockBytes, usable.Length)].LastIndexOf((byte)'\n') + 1;
            length = length > 0 ? length : usable.IndexOf((byte)'\n') + 1;
            if (length == 0)
            {
                break;
            }

            (_blocks[count++] ??= createBlock()).Text = text[..length];
            text = text[length..];
        }

        return count;
    }
}
