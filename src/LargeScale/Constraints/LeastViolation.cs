using LargeScale.Kernels;
using LargeScale.Problems;
using LargeScale.Sparse;

namespace LargeScale.Constrained;

/// <summary>
/// The least sum of squares by which the linear rows are violated, each row in its own unit. That problem always has a solution
/// and an interior, so it can be solved where the rows themselves defeat an interior method.
/// </summary>
internal static class LeastViolation
{
    /// <summary>The sum must be so many times its error, and its root above this share of the size of x.</summary>
    private const double Margin = 100, Rounding = 1e-12;

    /// <summary>Whether that sum is shown to be above 0.</summary>
    public static bool ProvesInfeasible(Constraints constraints, in Box box, Budget budget)
    {
        RowBlock[] blocks = Array.FindAll(constraints.Blocks, block => block.Function is null);
        CsrMatrix a =
            CsrAssembly.Canonical(CsrAssembly.Stacked([.. blocks.Select(block => block.Matrix)], constraints.Variables));
        (int n, int m) = (a.Columns, a.Rows);
        int[] rows = [.. Enumerable.Range(0, m)], extras = [.. Enumerable.Range(n, m)];
        double[] metric = Equilibration.Metric(a.View, n, [.. rows.Select(_ => true)]), x = new double[n + m];
        CsrMatrix units = CsrAssembly.FromTriplets(m, m, rows, rows, [.. metric[n..].Select(weight => 1 / Math.Sqrt(weight))]);
        double[] OfLinear(double[] limits) => [.. limits.Where((_, row) => constraints.IsLinear[row])];
        var elastic =
            Constraints.Linear(CsrAssembly.Beside(a, units, 1), OfLinear(constraints.Lower), OfLinear(constraints.Upper));
        CsrMatrix squares = CsrAssembly.FromTriplets(n + m, n + m, extras, extras, [.. rows.Select(_ => 1.0)]);
        var objective = new QuadraticObjective(squares, new double[n + m]);
        var roomy = new Box([.. box.Lower, .. rows.Select(_ => double.NegativeInfinity)],
            [.. box.Upper, .. rows.Select(_ => double.PositiveInfinity)]);

        ConstrainedResult result = ConstrainedSolve.Run(
            new Objective(objective), elastic, roomy, x, budget.Remainder, budget.Cancellation, mayAsk: false);
        double error = result.Gap * result.Residuals.GapScale, size = new Space(n).LargestMove(x, metric);
        return budget.AllowsWork() && result.Value > Margin * error && Math.Sqrt(result.Value) > Rounding * size
            && result.DualResidual < 1 / Margin;
    }
}
