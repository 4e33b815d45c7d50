using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Cholesky;

/// <summary>
/// George and Liu's nested dissection: each part is cut along a level of a breadth-first search, which goes last.
/// </summary>
internal sealed class Dissection
{
    /// <summary>A part of this size is as good as dense.</summary>
    private const int LargestLeaf = 16;

    /// <summary>The mark of a variable that has its place.</summary>
    private const int Placed = int.MaxValue;

    private readonly CsrMatrix _matrix;
    private readonly int[] _order;
    private readonly int[] _queue;

    /// <summary>The last search that reached each variable. Cuts are placed, so no search leaves its part.</summary>
    private readonly int[] _marks;
    private readonly List<int> _levelStarts = [];
    private readonly Stack<(int Start, int End)> _parts = [];
    private int _searches;
    private int _hubsStart;

    private Dissection(CsrMatrix matrix)
    {
        int n = _hubsStart = matrix.Rows;
        (_matrix, _order, _queue, _marks) = (matrix, new int[n], new int[n], new int[n]);
        PlaceHubsLast();
    }

    /// <summary>The variables in the order of their elimination, or null if the work may not go on.</summary>
    public static int[]? Order(CsrMatrix matrix, Func<bool> mayContinue)
    {
        var dissection = new Dissection(matrix);
        dissection._parts.Push((0, dissection._hubsStart));
        while (dissection._parts.TryPop(out (int Start, int End) part))
        {
            if (part.End - part.Start > Blocks.LeastWork && !mayContinue())
            {
                return null;
            }

            dissection.Split(part.Start, part.End);
        }

        return dissection._order;
    }

    /// <summary>The size of a cut through the middle. Eliminating it is a fixed share of a mesh's factorisation.</summary>
    public static int Width(CsrMatrix matrix)
    {
        var dissection = new Dissection(matrix);
        int width = 0;
        foreach (int root in dissection._order.AsSpan(0, dissection._hubsStart))
        {
            if (dissection._marks[root] == 0)
            {
                int middle = dissection.Search(root, 0, 1) / 2, level = dissection._levelStarts.BinarySearch(middle);
                level = level < 0 ? ~level - 1 : level;
                int end = level + 1 < dissection._levelStarts.Count ? dissection._levelStarts[level + 1] : 2 * middle;
                width = Math.Max(width, end - dissection._levelStarts[level]);
            }
        }

        return width + matrix.Rows - dissection._hubsStart;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceHubsLast()
    {
        CsrView matrix = _matrix.View;
        for (int row = 0, others = 0; row < matrix.Rows; row++)
        {
            bool isHub = matrix.IsHub(row);
            (_order[isHub ? --_hubsStart : others++], _marks[row]) = (row, isHub ? Placed : 0);
        }
    }

    private void Split(int start, int end)
    {
        int size = end - start;
        if (size <= LargestLeaf)
        {
            return;
        }

        Span<int> part = _order.AsSpan(start, size), found = _queue.AsSpan(0, size);
        if (Search(part[0], 0, ++_searches) is int reached && reached < size)
        {
            SplitComponents(start, end, reached);
            return;
        }

        // A part begins at one of its far ends. The opposite end may cut it better.
        Cut cut = BestCut(size);
        found.CopyTo(part);
        Search(part[^1], 0, ++_searches);
        if (BestCut(size) is Cut other && other.Cost < cut.Cost)
        {
            cut = other;
            found.CopyTo(part);
        }

        if (double.IsFinite(cut.Cost))
        {
            part[cut.Start..].Reverse();
            int cutStart = size - (cut.End - cut.Start);
            foreach (int variable in part[cutStart..])
            {
                _marks[variable] = Placed;
            }

            _parts.Push((start, start + cut.Start));
            _parts.Push((start + cut.Start, start + cutStart));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SplitComponents(int start, int end, int reached)
    {
        _parts.Push((start, start + reached));
        foreach (int variable in _order.AsSpan(start..end))
        {
            if (_marks[variable] < _searches)
            {
                _parts.Push((start + reached, start + (reached = Search(variable, reached, _searches))));
            }
        }

        _queue.AsSpan(0, reached).CopyTo(_order.AsSpan(start));
    }

    /// <summary>Appends a component to the queue, level by level. Returns where it ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Search(int root, int head, int mark)
    {
        CsrView matrix = _matrix.View;
        (int[] queue, int[] marks, int tail) = (_queue, _marks, head + 1);
        (queue[head], marks[root]) = (root, mark);
        _levelStarts.Clear();
        while (head < tail)
        {
            _levelStarts.Add(head);
            for (int levelEnd = tail; head < levelEnd; head++)
            {
                matrix.PrefetchRow(queue[Math.Min(head + 6, tail - 1)]);
                foreach (int neighbour in matrix.ColumnsOf(queue[head]))
                {
                    if (marks.At(neighbour) < mark)
                    {
                        (marks.At(neighbour), queue[tail++]) = (mark, neighbour);
                    }
                }
            }
        }

        return tail;
    }

    /// <summary>The level of the last search that is smallest for the balance that it gives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cut BestCut(int size)
    {
        var best = new Cut(0, 0, double.PositiveInfinity);
        for (int level = 1; level + 1 < _levelStarts.Count; level++)
        {
            (int start, int end) = (_levelStarts[level], _levelStarts[level + 1]);
            double cost = (end - start) / ((double)start * (size - end));
            best = cost < best.Cost ? new Cut(start, end, cost) : best;
        }

        return best;
    }

    private readonly record struct Cut(int Start, int End, double Cost);
}
