using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using LargeScale.Frameworks;
using LargeScale.Problems;

namespace LargeScale.Steps;

/// <summary>
/// The step to a quadratic's exact minimiser on the face, by CSparse's Cholesky factorisation. Where the face's matrix
/// is not positive definite there is no such point, and truncated Newton takes over.
/// </summary>
internal sealed class FaceMinimizer(Problem problem, Iterates iterates, Face face, TruncatedNewton fallback) : IStepDirection
{
    public void Begin() => fallback.Begin();

    public bool TryCompute(Span<double> direction)
    {
        int[] free = FreeVariables();
        if (TryFactor(problem.MatrixAt(iterates.Current)!.Symmetric.Matrix, free) is not SparseCholesky factor)
        {
            return fallback.TryCompute(direction);
        }

        double[] descent = [.. free.Select(i => -iterates.Current.Gradient[i])], step = new double[free.Length];
        factor.Solve(descent, step);
        direction.Clear();
        for (int k = 0; k < free.Length; k++)
        {
            direction[free[k]] = step[k];
        }

        return true;
    }

    private static SparseCholesky? TryFactor(CsrMatrix q, int[] free)
    {
        int[] place = new int[q.Rows], starts = new int[free.Length + 1];
        Array.Fill(place, -1);
        for (int k = 0; k < free.Length; k++)
        {
            place[free[k]] = k;
        }

        List<int> rows = [];
        List<double> values = [];
        for (int k = 0; k < free.Length; k++)
        {
            for (int entry = q.RowStarts[free[k]]; entry < q.RowStarts[free[k] + 1]; entry++)
            {
                if (place[q.ColumnIndices[entry]] is int row and >= 0)
                {
                    rows.Add(row);
                    values.Add(q.Values[entry]);
                }
            }

            starts[k + 1] = rows.Count;
        }

        try
        {
            // A symmetric matrix's rows are its columns.
            var submatrix = new SparseMatrix(free.Length, free.Length, [.. values], [.. rows], starts);
            return SparseCholesky.Create(
                submatrix, free.Length > 2 ? ColumnOrdering.MinimumDegreeAtPlusA : ColumnOrdering.Natural);
        }
        catch (Exception failure) when (failure.GetType() == typeof(Exception))
        {
            // This is how CSparse says "not positive definite".
            return null;
        }
    }

    private int[] FreeVariables() => [.. Enumerable.Range(0, problem.Space.Length).Where(i => face.Weights[i] > 0)];
}
