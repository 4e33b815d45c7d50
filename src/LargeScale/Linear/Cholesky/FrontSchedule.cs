using System.Runtime.CompilerServices;

namespace LargeScale.Cholesky;

/// <summary>
/// Shares out a tree of fronts: whole subtrees go to one thread each, and the large fronts above them to all threads in turn.
/// It also gives each update its place on a stack.
/// </summary>
internal sealed class FrontSchedule
{
    /// <summary>A subtree holds at most this share of the work, so that threads finish close together.</summary>
    private const double LargestShare = 1.0 / 32;

    /// <summary>Less work than this is not worth handing to another thread.</summary>
    private const double LeastWork = 1e5;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FrontSchedule(Front[] fronts, Supernodes supernodes)
    {
        int[] parents = supernodes.Parents;
        double[] below = new double[fronts.Length];
        double most = Math.Max(LeastWork, LargestShare * supernodes.Work), batchWork = double.PositiveInfinity;
        for (int front = 0; front < fronts.Length; front++)
        {
            below[front] += fronts[front].Size.Work;
            if (parents[front] >= 0)
            {
                below[parents[front]] += below[front];
            }
        }

        // Small subtrees that follow one another make one batch.
        List<int> top = [], starts = [], ends = [];
        for (int front = 0; front < fronts.Length; front++)
        {
            if (below[front] > most)
            {
                top.Add(front);
                batchWork = double.PositiveInfinity;
            }
            else if (parents[front] < 0 || below[parents[front]] > most)
            {
                if ((batchWork += below[front]) > most)
                {
                    starts.Add(fronts[front].FirstDescendant);
                    ends.Add(0);
                    batchWork = below[front];
                }

                ends[^1] = front + 1;
            }
        }

        (Top, BatchStarts, BatchEnds) = ([.. top], [.. starts], [.. ends]);
        byte[] sides = FindSides(parents);
        for (int batch = 0; batch < BatchStarts.Length; batch++)
        {
            StackLength += Stack(fronts, [.. Enumerable.Range(starts[batch], ends[batch] - starts[batch])], sides, StackLength);
        }

        StackLength += Stack(fronts, Top, sides, StackLength);
    }

    /// <summary>The ranges of fronts that depend on no others.</summary>
    public int[] BatchStarts { get; }

    /// <inheritdoc cref="BatchStarts"/>
    public int[] BatchEnds { get; }

    /// <summary>The fronts above them, in postorder.</summary>
    public int[] Top { get; }

    /// <summary>The vectors that all stacks take.</summary>
    public long StackLength { get; }

    /// <summary>
    /// Parents and children use opposite stacks, so that no update has to be moved over those that it consumes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[] FindSides(int[] parents)
    {
        byte[] sides = new byte[parents.Length];
        for (int front = parents.Length - 1; front >= 0; front--)
        {
            sides[front] = (byte)(parents[front] < 0 ? 0 : 1 - sides[parents[front]]);
        }

        return sides;
    }

    /// <summary>
    /// Places the updates of fronts that run in turn on two stacks, which grow towards each other. Returns their room.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Stack(Front[] fronts, int[] members, byte[] sides, long offset)
    {
        Span<long> heights = [0, 0];
        long[] starts = new long[members.Length];
        List<int> waiting = [];
        long room = 0;
        for (int k = 0; k < members.Length; k++)
        {
            (int front, int side) = (members[k], sides[members[k]]);
            heights[side] += fronts[front].Size.UpdateLength;
            starts[k] = side == 0 ? heights[0] - fronts[front].Size.UpdateLength : -heights[1];
            room = Math.Max(room, heights[0] + heights[1]);
            for (; waiting.Count > 0 && waiting[^1] >= fronts[front].FirstDescendant; waiting.RemoveAt(waiting.Count - 1))
            {
                heights[1 - side] -= fronts[waiting[^1]].Size.UpdateLength;
            }

            waiting.Add(front);
        }

        for (int k = 0; k < members.Length; k++)
        {
            fronts[members[k]].Update = (int)(offset + starts[k] + (sides[members[k]] == 0 ? 0 : room));
        }

        return room;
    }
}
