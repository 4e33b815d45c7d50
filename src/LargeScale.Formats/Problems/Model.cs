namespace LargeScale.Formats;

/// <summary>The terms of the function to minimise.</summary>
/// <param name="Matrix">Q or A. Every column's objective gets this one instance, so that they can share their set-up.</param>
/// <param name="Columns">The columns of c or of b.</param>
/// <param name="IsQuadratic">Whether the matrix is Q.</param>
internal sealed record Model(CsrMatrix Matrix, double[][] Columns, bool IsQuadratic)
{
    public IObjective CreateObjective(int column) =>
        IsQuadratic ? new QuadraticObjective(Matrix, Columns[column]) : new LeastSquaresObjective(Matrix, Columns[column]);
}
