using CSparse;
using CSparse.Double;
using CSparse.Ordering;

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

    /// <summary>Null if the work may not go on.</summary>
    public static EliminationTree? Choose(CsrMatrix matrix, Func<bool> mayContinue)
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

        if (IsWorthImproving() && (matrix.Rows <= QuickRows || matrix.NonZeros <= (long)ForestEntries * matrix.Rows))
        {
            Consider(MinimumDegree(matrix));
        }

        if (IsWorthImproving())
        {
            Consider(Dissection.Order(matrix, mayContinue));
        }

        return mayContinue() ? best : null;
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
