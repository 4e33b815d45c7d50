namespace LargeScale.Kernels;

/// <summary>
/// A split of a range that depends on its size alone. Reductions add the blocks' sums in order, so their bits do not
/// depend on the number of threads.
/// </summary>
internal readonly struct Blocks
{
    private const int MostBlocks = 256;

    /// <summary>Less work than this is not worth handing to another thread.</summary>
    public const int LeastWork = 8192;

    /// <summary>A multiple of every vector width and of the cache line.</summary>
    private const int Alignment = 16;

    private readonly int _length;

    /// <param name="length">The number of items.</param>
    /// <param name="work">Their total cost, in array entries.</param>
    public Blocks(int length, long work)
    {
        long count = Math.Clamp(work / LeastWork, 1, MostBlocks);
        long size = ((length + count - 1) / count + Alignment - 1) / Alignment * Alignment;
        _length = length;
        Size = (int)Math.Clamp(size, Alignment, int.MaxValue);
        Count = (int)((length + (long)Size - 1) / Size);
    }

    public int Count { get; }

    public int Size { get; }

    public int Start(int block) => block * Size;

    public int End(int block) => (int)Math.Min((block + 1L) * Size, _length);
}
