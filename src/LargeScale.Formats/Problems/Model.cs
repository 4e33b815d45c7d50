namespace LargeScale.Formats;

/// <summary>The terms of the function to minimise.</summary>
/// <param name="Matrix">Q or A. Every column's objective gets this one instance, so that they can share their set-up.</param>
/// <param name="Columns">The columns of c or of b.</param>
/// <param name="Terms">What goes with A, or null if the matrix is Q.</param>
internal sealed record Model(CsrMatrix Matrix, double[][] Columns, RegressionTerms? Terms)
{
    public int Variables => Matrix.Columns + (Terms is { HasIntercept: true } ? 1 : 0);

    public IObjective CreateObjective(int column) =>
        Terms is null ? new QuadraticObjective(Matrix, Columns[column])
        : Terms == new RegressionTerms() ? new LeastSquaresObjective(Matrix, Columns[column])
        : new RegressionObjective(Matrix, Columns[column], Terms);
}
