namespace LargeScale.Kernels;

/// <summary>A parallel loop without its type, so that little code is compiled again for each type.</summary>
internal readonly unsafe struct LoopCall(int count, int helpers, int size, delegate*<void*, int, int, void> run)
{
    /// <summary>The number of indices.</summary>
    public readonly int Count = count;

    /// <summary>The number of threads wanted besides the caller.</summary>
    public readonly int Helpers = helpers;

    /// <summary>The bytes in the loop's struct.</summary>
    public readonly int Size = size;

    /// <summary><see cref="IParallelLoop.Run"/> on the struct at an address.</summary>
    public readonly delegate*<void*, int, int, void> Run = run;
}
