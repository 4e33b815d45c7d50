using LargeScale.Kernels;
using LargeScale.Problems;
using LargeScale.Sparse;

namespace LargeScale;

/// <summary>f(x) = ½‖Ax − b‖² for a sparse A of any shape. It keeps Aᵀ and never forms AᵀA.</summary>
/// <remarks>Solvers on different threads may share one instance.</remarks>
public sealed class LeastSquaresObjective : IQuadratic
{
    private readonly SparseOperator _a;
    private readonly SparseOperator _transpose;
    private readonly double[] _b;
    private readonly SpareBuffer _rowVector;

    /// <summary>Refers to <paramref name="a"/> and copies <paramref name="b"/>.</summary>
    /// <exception cref="ArgumentException">The sizes differ, or an entry is not finite.</exception>
    public LeastSquaresObjective(CsrMatrix a, ReadOnlySpan<double> b)
    {
        ArgumentNullException.ThrowIfNull(a);
        Require.Length(b.Length, a.Rows, nameof(b));
        Require.Finite(a.Values, nameof(a));
        Require.Finite(b, nameof(b));
        (_a, _transpose) = (new SparseOperator(a), new SparseOperator(CsrAssembly.Canonical(a.Transpose())));
        (_b, _rowVector) = (LargeArray.Copy(b), new SpareBuffer(a.Rows));
    }

    /// <summary>The number of variables, which is the number of columns of A.</summary>
    public int Dimension => _a.Matrix.Columns;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Require.Length(x.Length, Dimension, nameof(x));
        Require.Length(gradient.Length, Dimension, nameof(gradient));
        double[] residual = _rowVector.Take();
        _a.Multiply(x, residual);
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
        ((IQuadratic)this).Curvature(vector, product);
    }

    void IHessianDiagonal.GetHessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        Require.Length(diagonal.Length, Dimension, nameof(diagonal));
        SparseKernels.RowSquares(_transpose.Matrix.View, diagonal);
    }

    double IQuadratic.Curvature(ReadOnlySpan<double> vector, Span<double> product)
    {
        double[] image = _rowVector.Take();
        _a.Multiply(vector, image);
        return PullBack(image, product);
    }

    /// <summary>result = Aᵀr. Returns ‖r‖², and gives r's buffer back.</summary>
    private double PullBack(double[] r, Span<double> result)
    {
        _transpose.Multiply(r, result);
        double squares = VectorKernels.Dot(r, r);
        _rowVector.Return(r);
        return squares;
    }
}
