using LargeScale.Kernels;
using LargeScale.Problems;
using LargeScale.Sparse;

namespace LargeScale;

/// <summary>f(x) = ½‖Ax − b‖² for a sparse A of any shape. It keeps Aᵀ and never forms AᵀA.</summary>
/// <remarks>Solvers on different threads may share one instance.</remarks>
public sealed class LeastSquaresObjective : IQuadratic
{
    private readonly CsrMatrix _a;
    private readonly CsrMatrix _transpose;
    private readonly double[] _b;
    private double[]? _idleRowVector;

    /// <summary>Refers to <paramref name="a"/> and copies <paramref name="b"/>.</summary>
    /// <exception cref="ArgumentException">The sizes differ, or an entry is not finite.</exception>
    public LeastSquaresObjective(CsrMatrix a, ReadOnlySpan<double> b)
    {
        ArgumentNullException.ThrowIfNull(a);
        Require.Length(b.Length, a.Rows, nameof(b));
        Require.Finite(a.Values, nameof(a));
        Require.Finite(b, nameof(b));
        (_a, _transpose, _b) = (a, CsrAssembly.Canonical(a.Transpose()), b.ToArray());
    }

    /// <summary>The number of variables, which is the number of columns of A.</summary>
    public int Dimension => _a.Columns;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        Require.Length(x.Length, Dimension, nameof(x));
        Require.Length(gradient.Length, Dimension, nameof(gradient));
        double[] residual = TakeRowVector();
        double squares = SparseKernels.Residual(_a.View, _b, x, residual);
        SparseKernels.Multiply(_transpose.View, residual, gradient);
        Volatile.Write(ref _idleRowVector, residual);
        return squares / 2;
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
        SparseKernels.RowSquares(_transpose.View, diagonal);
    }

    double IQuadratic.Curvature(ReadOnlySpan<double> vector, Span<double> product)
    {
        double[] image = TakeRowVector();
        double curvature = SparseKernels.Multiply(_a.View, vector, image);
        SparseKernels.Multiply(_transpose.View, image, product);
        Volatile.Write(ref _idleRowVector, image);
        return curvature;
    }

    /// <summary>The kept buffer, or a new one while another thread has it.</summary>
    private double[] TakeRowVector() => Interlocked.Exchange(ref _idleRowVector, null) ?? new double[_a.Rows];
}
