using System.Diagnostics;

namespace LargeScale.Kernels;

/// <summary>One parallel loop as one thread ran it. On any number of threads it takes at least its longest piece.</summary>
internal readonly record struct LoopTime(int Pieces, TimeSpan Work, TimeSpan LongestPiece);

/// <summary>
/// Times each piece of the calling thread's loops, to show how they would scale on more cores than a machine has.
/// </summary>
internal sealed class LoopTimer(Action<LoopTime> report)
{
    /// <summary>While it is set, loops run on the calling thread alone.</summary>
    [field: ThreadStatic]
    public static LoopTimer? Current { get; set; }

    public void Run<TLoop>(int count, ref TLoop loop)
        where TLoop : struct, IParallelLoop, allows ref struct
    {
        // A loop inside a piece is part of that piece.
        Current = null;
        try
        {
            using ThreadLimit alone = ThreadTeam.Limit(1);
            TimeSpan work = default, longest = default;
            for (int index = 0; index < count; index++)
            {
                long start = Stopwatch.GetTimestamp();
                loop.Run(index, 0);
                TimeSpan piece = Stopwatch.GetElapsedTime(start);
                (work, longest) = (work + piece, piece > longest ? piece : longest);
            }

            report(new LoopTime(count, work, longest));
        }
        finally
        {
            Current = this;
        }
    }
}
