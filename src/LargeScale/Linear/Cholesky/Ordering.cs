using CSparse;
using CSparse.Double;
using CSparse.Ordering;
using LargeScale.Kernels;

namespace LargeScale.Cholesky;

/// <summary>Tries orderings from the cheapest on, for as long as the factorisation costs more than a better one would.</summary>
internal static class Ordering
{
    /// <summary>Operations for each entry of the matrix below which no ordering pays for itself.</summary>
    private const double CheapOperations = 30;

    /// <summary>
    /// Minimum degree cannot be interrupted, and on a large random graph it takes minutes. Up to this size, or on a graph this
    /// close to a forest, it is always quick.
    /// </summary>
    private const int QuickRows = 1 << 15, ForestEntries = 4;

    public static bool IsNearlyForest(CsrMatrix matrix) => matrix.NonZeros <= (long)ForestEntries * matrix.Rows;

    /// <summary>Null if the work may not go on.</summary>
    public static EliminationTree? Choose(CsrMatrix matrix, Func<bool> mayContinue, bool isThorough = false)
    {
        var best = new EliminationTree(matrix, [.. Enumerable.Range(0, matrix.Rows)]);
        bool IsWorthImproving() => best.Operations > CheapOperations * matrix.NonZeros && mayContinue();
        void Consider(int[]? order)
        {
            if (order is not null && new EliminationTree(matrix, order) is EliminationTree tree
                && tree.Operations < best.Operations)
            {
                best = tree;
            }
        }

        bool isQuick = matrix.Rows <= QuickRows || IsNearlyForest(matrix);
        if (IsWorthImproving() && (isQuick || isThorough))
        {
            Consider(isQuick ? MinimumDegree(matrix) : MinimumDegreeWhile(matrix, mayContinue));
        }

        if (IsWorthImproving())
        {
            Consider(Dissection.Order(matrix, mayContinue));
        }

        return mayContinue() ? best : null;
    }

    /// <summary>
    /// The same order, but with each row of a saddle-point matrix after its variables, hubs apart. No pivot is then as small as a
    /// row's regularisation, which would wipe out the digits of the variables' own entries.
    /// </summary>
    public static EliminationTree WithRowsPostponed(CsrMatrix matrix, EliminationTree tree, int variables)
    {
        CsrView view = matrix.View;
        (int[] waits, int[] order, int count) = (new int[matrix.Rows], new int[matrix.Rows], 0);
        Array.Fill(waits, 1);
        for (int variable = 0; variable < variables; variable++)
        {
            foreach (int row in view.IsHub(variable) ? [] : view.ColumnsOf(variable))
            {
                waits[row] += row < variables ? 0 : 1;
            }
        }

        foreach (int next in tree.Order)
        {
            if (--waits[next] == 0)
            {
                order[count++] = next;
            }

            foreach (int row in next >= variables || view.IsHub(next) ? [] : view.ColumnsOf(next))
            {
                if (row >= variables && --waits[row] == 0)
                {
                    order[count++] = row;
                }
            }
        }

        return new EliminationTree(matrix, order);
    }

    /// <summary>Waits for another thread, which is left to finish by itself if the work may not go on.</summary>
    private static int[]? MinimumDegreeWhile(CsrMatrix matrix, Func<bool> mayContinue)
    {
        Task<int[]> order = Task.Factory.StartNew(() => MinimumDegree(matrix), TaskCreationOptions.LongRunning);
        while (Task.WaitAny([order], millisecondsTimeout: 10) < 0 && mayContinue())
        {
        }

        return order.IsCompleted ? order.GetAwaiter().GetResult() : null;
    }

    /// <summary>A symmetric matrix's rows are its columns, and the ordering reads no values.</summary>
    private static int[] MinimumDegree(CsrMatrix matrix)
    {
        var pattern = new SparseMatrix(matrix.Rows, matrix.Rows)
        {
            ColumnPointers = [.. matrix.RowStarts],
            RowIndices = [.. matrix.ColumnIndices],
        };
        return AMD.Generate(pattern, ColumnOrdering.MinimumDegreeAtPlusA)[..matrix.Rows];
    }
}
