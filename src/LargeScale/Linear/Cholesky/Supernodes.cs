using System.Runtime.CompilerServices;

namespace LargeScale.Cholesky;

/// <summary>The size of a dense front, in strips of four rows.</summary>
/// <param name="Pivots">The strips that are eliminated in it.</param>
/// <param name="Border">The strips that it passes on to its parent.</param>
internal readonly record struct FrontSize(int Pivots, int Border)
{
    /// <summary>The vectors that its columns of the factor take.</summary>
    public long PanelLength => Triangle(Pivots) + (4L * Pivots * Border);

    /// <summary>The vectors that the update for its parent takes.</summary>
    public long UpdateLength => Triangle(Border);

    /// <summary>
    /// The cost of a factorisation, in the time of one entry of a sparse product: the multiplications of tiles, the passes over
    /// the panel and the update, and a fixed part.
    /// </summary>
    public double Work =>
        (Pivots * ((Pivots * Pivots / 3.0) + ((double)Border * (Pivots + Border + 1))) * 2.2) + (4 * PanelLength)
            + (4 * UpdateLength) + 80;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static FrontSize Of(int columns, int border) => new((columns + 3) >> 2, (border + 3) >> 2);

    /// <summary>The vectors in so many strips that each end at the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Triangle(int strips) => 2L * strips * (strips + 1);
}

/// <summary>
/// The columns of a factor grouped into dense fronts, in postorder. A child joins its parent, or else its last sibling, if
/// that saves work.
/// </summary>
internal sealed class Supernodes
{
    /// <summary>Three strips of this many columns stay in the first-level cache.</summary>
    public const int MostColumns = 256;

    /// <summary>
    /// A merger that adds zeros must save this share of a front's work, since it uses up room in the parent's strip.
    /// </summary>
    private const double LeastSaving = 0.25;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Supernodes(EliminationTree tree)
    {
        (int[] tops, int[] widths, int[] borders) = Merge(tree);

        // Number the fronts by their top columns, and then in postorder.
        int n = tops.Length, count = 0;
        int[] numbers = new int[n], topOf = new int[n];
        for (int column = 0; column < n; column++)
        {
            if (tops[column] == column)
            {
                topOf[numbers[column] = count++] = column;
            }
        }

        int[] parents = new int[count];
        for (int front = 0; front < count; front++)
        {
            parents[front] = tree.Parents[topOf[front]] is int parent and >= 0 ? numbers[tops[parent]] : -1;
        }

        int[] postorder = EliminationTree.Traverse(parents);
        (Sizes, Parents, Starts, Variables) = (new FrontSize[count], new int[count], new int[count + 1], new int[n]);
        for (int front = count - 1; front >= 0; front--)
        {
            int top = topOf[postorder[front]];
            FrontSize size = Sizes[numbers[top] = front] = FrontSize.Of(widths[top], borders[top]);
            Parents[front] = tree.Parents[top] is int parent and >= 0 ? numbers[tops[parent]] : -1;
            (Starts[front + 1], n) = (n, n - widths[top]);
            (Work, Length) = (Work + size.Work, Length + size.PanelLength);
            LongestUpdate = Math.Max(LongestUpdate, size.UpdateLength);
        }

        int[] cursors = [.. Starts];
        for (int column = 0; column < tops.Length; column++)
        {
            Variables[cursors[numbers[tops[column]]]++] = tree.Order[column];
        }
    }

    public FrontSize[] Sizes { get; }

    /// <summary>Each front's parent, or −1.</summary>
    public int[] Parents { get; }

    /// <summary>Where each front's pivots start in <see cref="Variables"/>.</summary>
    public int[] Starts { get; }

    public int[] Variables { get; }

    /// <inheritdoc cref="FrontSize.Work"/>
    public double Work { get; }

    /// <summary>The vectors that the factor takes.</summary>
    public long Length { get; }

    public long LongestUpdate { get; }

    /// <summary>
    /// Returns the top column of each column's front, and at each top the front's width and the rows of its border.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Tops, int[] Widths, int[] Borders) Merge(EliminationTree tree)
    {
        int[] counts = tree.Counts, tops = new int[counts.Length], widths = new int[counts.Length],
            borders = new int[counts.Length];
        int[] lastChildren = new int[counts.Length];
        Array.Fill(widths, 1);
        Array.Fill(lastChildren, -1);
        bool Saves(int column, int other, int otherBorder, int border) =>
            FrontSize.Of(widths[column], borders[column]).Work + FrontSize.Of(widths[other], otherBorder).Work
            - FrontSize.Of(widths[column] + widths[other], border).Work >= LeastSaving * FrontSize.Of(1, border).Work;

        foreach (int column in tree.Postorder)
        {
            (tops[column], borders[column]) = (column, counts[column] - 1);
            if (tree.Parents[column] is not (int parent and >= 0))
            {
                continue;
            }

            (int below, int sibling) = (counts[parent] - 1, lastChildren[parent]);
            if (widths[column] + widths[parent] <= MostColumns
                && (counts[column] == counts[parent] + 1 || Saves(column, parent, below, below)))
            {
                (tops[column], widths[parent]) = (parent, widths[column] + widths[parent]);
                continue;
            }

            // Siblings wait on the stack together, so thousands of them under a few dense rows would take all memory.
            if (sibling >= 0 && widths[column] + widths[sibling] <= MostColumns
                && Saves(column, sibling, borders[sibling], below + 1))
            {
                (tops[sibling], widths[column], borders[column]) = (column, widths[column] + widths[sibling], below + 1);
            }

            lastChildren[parent] = column;
        }

        for (int column = tops.Length - 1; column >= 0; column--)
        {
            tops[column] = tops[tops[column]];
        }

        return (tops, widths, borders);
    }
}
