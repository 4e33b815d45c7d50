using LargeScale.Kernels;
using LargeScale.Sparse;

namespace LargeScale;

/// <summary>f(x) = ½‖Ax − b‖² for a sparse A of any shape. It keeps Aᵀ and never forms AᵀA.</summary>
/// <remarks>Solvers on different threads may share one instance.</remarks>
public sealed class LeastSquaresObjective : IHessianProduct, IHessianDiagonal
{
    private readonly CsrMatrix _a;
    private readonly double[] _b;
    private readonly SpareBuffer _rowVector;

    /// <summary>Refers to <paramref name="a"/> and copies <paramref name="b"/>.</summary>
    /// <exception cref="ArgumentException">The sizes differ, or an entry is not finite.</exception>
    public LeastSquaresObjective(CsrMatrix a, ReadOnlySpan<double> b)
    {
        ArgumentNullException.ThrowIfNull(a);
        Require.Length(b.Length, a.Rows, nameof(b));
        MatrixForms.Refresh(a).RequireFinite(nameof(a));
        Require.Finite(b, nameof(b));
        (_a, _b, _rowVector) = (a, LargeArray.Copy(b), new SpareBuffer(a.Rows));
    }

    /// <summary>The number of variables, which is the number of columns of A.</summary>
    public int Dimension => _a.Columns;

    private MatrixForms A => MatrixForms.Of(_a);

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Require.Length(x.Length, Dimension, nameof(x));
        Require.Length(gradient.Length, Dimension, nameof(gradient));
        double[] residual = _rowVector.Take();
        A.Operator.Multiply(x, residual);
        VectorKernels.Combine(1, residual, -1, _b, residual);
        return PullBack(residual, gradient) / 2;
    }

    void IHessianProduct.PrepareHessian(ReadOnlySpan<double> x)
    {
        // The Hessian is the same everywhere.
    }

    void IHessianProduct.MultiplyHessian(ReadOnlySpan<double> vector, Span<double> product)
    {
        Require.Length(vector.Length, Dimension, nameof(vector));
        Require.Length(product.Length, Dimension, nameof(product));
        Curvature(vector, product);
    }

    void IHessianDiagonal.GetHessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        Require.Length(diagonal.Length, Dimension, nameof(diagonal));
        SparseKernels.RowSquares(A.Transpose.Matrix.View, diagonal);
    }

    /// <summary>Checks the size of a solve, and takes up any new values of A.</summary>
    internal void BeginSolve(int dimension)
    {
        Require.Length(dimension, Dimension, "x");
        MatrixForms.Refresh(_a).RequireFinite("a");
    }

    /// <summary>product = AᵀAv. Returns ‖Av‖².</summary>
    internal double Curvature(ReadOnlySpan<double> vector, Span<double> product)
    {
        double[] image = _rowVector.Take();
        A.Operator.Multiply(vector, image);
        return PullBack(image, product);
    }

    /// <summary>result = Aᵀr. Returns ‖r‖², and gives r's buffer back.</summary>
    private double PullBack(double[] r, Span<double> result)
    {
        A.Transpose.Multiply(r, result);
        double squares = new Space(r.Length).Dot(r, r);
        _rowVector.Return(r);
        return squares;
    }
}
