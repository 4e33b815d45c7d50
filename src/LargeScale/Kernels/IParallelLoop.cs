namespace LargeScale;

/// <summary>The body of a <see cref="ThreadTeam"/> loop. It may be a <c>ref struct</c> that holds spans.</summary>
public interface IParallelLoop
{
    /// <summary>Does one index of the loop.</summary>
    /// <param name="index">The index. Indices are handed out in no fixed order.</param>
    /// <param name="worker">
    /// The calling thread's place in the team, below <see cref="ThreadTeam.Threads"/>. Use it to pick scratch space.
    /// </param>
    void Run(int index, int worker);
}
