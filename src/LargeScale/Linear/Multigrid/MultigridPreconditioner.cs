using LargeScale.Multigrid;
using LargeScale.Sparse;

namespace LargeScale;

/// <summary>
/// One algebraic multigrid cycle for a sparse matrix, cut down to the free variables. It suits an objective whose Hessian
/// resembles a Laplacian on some mesh. An <see cref="ISparseHessian"/> of that kind gets one automatically.
/// </summary>
/// <remarks>An instance serves one solve at a time. A solve that finds the matrix refilled builds the levels again.</remarks>
public sealed class MultigridPreconditioner : IPreconditioner
{
    private MatrixForms _forms;
    private LinearCycle _cycle;

    /// <summary>Builds the coarse levels, which take two to three times the memory of the matrix.</summary>
    /// <param name="matrix">A symmetric positive definite approximation of the Hessian, with both triangles.</param>
    /// <exception cref="ArgumentException">The matrix is not symmetric, or an entry is not finite.</exception>
    public MultigridPreconditioner(CsrMatrix matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        _cycle = Build(_forms = MatrixForms.Refresh(matrix));
    }

    /// <inheritdoc/>
    public void Prepare(ReadOnlySpan<double> x, ReadOnlySpan<bool> free)
    {
        Require.Length(free.Length, _forms.Matrix.Rows, nameof(free));
        _cycle.Prepare(x, free);
    }

    /// <inheritdoc/>
    public void Apply(ReadOnlySpan<double> residual, Span<double> result)
    {
        Require.Length(residual.Length, _forms.Matrix.Rows, nameof(residual));
        Require.Length(result.Length, _forms.Matrix.Rows, nameof(result));
        _cycle.Apply(residual, result);
    }

    /// <summary>Takes up any new values of the matrix.</summary>
    internal void Refresh()
    {
        if (MatrixForms.Refresh(_forms.Matrix) is MatrixForms forms && forms != _forms)
        {
            (_cycle, _forms) = (Build(forms), forms);
        }
    }

    private static LinearCycle Build(MatrixForms forms) =>
        new(Hierarchy.Build(forms.RequireFinite("matrix").RequireSymmetric("matrix").Symmetric.Matrix));
}
