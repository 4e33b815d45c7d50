using LargeScale.Kernels;
using LargeScale.Sparse;

namespace LargeScale;

/// <summary>f(x) = ½xᵀQx + cᵀx for a sparse symmetric Q, which need not be positive definite.</summary>
/// <remarks>Solvers on different threads may share one instance.</remarks>
public sealed class QuadraticObjective : ISparseHessian, IHessianProduct, IHessianDiagonal
{
    private readonly CsrMatrix _q;
    private readonly double[] _c;

    /// <summary>Refers to <paramref name="q"/>, which holds both triangles, and copies <paramref name="c"/>.</summary>
    /// <exception cref="ArgumentException">Q is not symmetric, the sizes differ, or an entry is not finite.</exception>
    public QuadraticObjective(CsrMatrix q, ReadOnlySpan<double> c)
    {
        ArgumentNullException.ThrowIfNull(q);
        MatrixForms.Refresh(q).RequireFinite(nameof(q)).RequireSymmetric(nameof(q));
        Require.Length(c.Length, q.Rows, nameof(c));
        Require.Finite(c, nameof(c));
        (_q, _c) = (q, LargeArray.Copy(c));
    }

    /// <summary>The number of variables.</summary>
    public int Dimension => _c.Length;

    bool ISparseHessian.IsQuadratic => true;

    private SparseOperator Q => MatrixForms.Of(_q).Symmetric;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Require.Length(x.Length, Dimension, nameof(x));
        Require.Length(gradient.Length, Dimension, nameof(gradient));
        return Q.Quadratic(_c, x, gradient);
    }

    CsrMatrix ISparseHessian.GetHessian(ReadOnlySpan<double> x) => _q;

    void IHessianProduct.PrepareHessian(ReadOnlySpan<double> x)
    {
        // The Hessian is the same everywhere.
    }

    void IHessianProduct.MultiplyHessian(ReadOnlySpan<double> vector, Span<double> product) => Q.Matrix.Multiply(vector, product);

    void IHessianDiagonal.GetHessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        Require.Length(diagonal.Length, Dimension, nameof(diagonal));
        SparseKernels.Diagonal(Q.Matrix.View, diagonal);
    }
}
