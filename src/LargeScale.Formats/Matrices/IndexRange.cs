namespace LargeScale.Formats;

/// <summary>What a file's indices, as written, show of its rows or of its columns.</summary>
/// <param name="name">"row" or "column".</param>
internal sealed class IndexRange(string name)
{
    public string Name => name;

    /// <summary>-1 if there are no indices.</summary>
    public int Highest { get; private set; } = -1;

    public long? LineOfHighest { get; private set; }

    public long? LineOfZero { get; private set; }

    public void Note(int index, long line)
    {
        if (index > Highest)
        {
            (Highest, LineOfHighest) = (index, line);
        }

        if (index == 0)
        {
            LineOfZero ??= line;
        }
    }

    /// <summary>The fewest rows or columns that hold every index.</summary>
    public int LeastSize(int indexBase) => Math.Max(0, Highest + 1 - indexBase);
}
