namespace LargeScale;

/// <summary>The body of a <see cref="ThreadTeam"/> loop. It may be a <c>ref struct</c> that holds spans.</summary>
/// <remarks>
/// All threads share one copy of the struct. In a <c>ref struct</c>, declare <see cref="Run"/> <c>readonly</c>: the threads can
/// then read that copy from the heap, and not from the caller's stack.
/// </remarks>
public interface IParallelLoop
{
    /// <summary>Does one index of the loop.</summary>
    /// <param name="index">The index. Indices are handed out in no fixed order.</param>
    /// <param name="worker">
    /// The calling thread's place in the team, below <see cref="ThreadTeam.Threads"/>. Use it to pick scratch space.
    /// </param>
    void Run(int index, int worker);
}
