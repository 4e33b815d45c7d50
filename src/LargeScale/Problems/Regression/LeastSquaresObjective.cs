using LargeScale.Problems;

namespace LargeScale;

/// <summary>f(x) = ½‖Ax − b‖² for a sparse A of any shape. <see cref="RegressionObjective"/> has further terms.</summary>
/// <remarks>Solvers on different threads may share one instance. Objectives on one matrix share their set-up.</remarks>
public sealed class LeastSquaresObjective : IHessianProduct, IHessianDiagonal, IModelled
{
    private static readonly RegressionTerms Plain = new();

    private readonly LinearModel _model;

    /// <summary>Refers to <paramref name="a"/> and copies <paramref name="b"/>.</summary>
    /// <exception cref="ArgumentException">The sizes differ, or an entry is not finite.</exception>
    public LeastSquaresObjective(CsrMatrix a, ReadOnlySpan<double> b) => _model = new LinearModel(a, b, Plain);

    /// <summary>The number of variables, which is the number of columns of A.</summary>
    public int Dimension => _model.Dimension;

    LinearModel IModelled.Model => _model;

    /// <inheritdoc/>
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        using LinearModel.Lease lease = _model.Borrow(x.Length, gradient.Length);
        return lease.Evaluator.Evaluate(x, gradient);
    }

    void IHessianProduct.PrepareHessian(ReadOnlySpan<double> x)
    {
        // The Hessian is the same everywhere.
    }

    void IHessianProduct.MultiplyHessian(ReadOnlySpan<double> vector, Span<double> product)
    {
        using LinearModel.Lease lease = _model.Borrow(vector.Length, product.Length);
        lease.Evaluator.Multiply(vector, product);
    }

    void IHessianDiagonal.GetHessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        using LinearModel.Lease lease = _model.Borrow(Dimension, diagonal.Length);
        lease.Evaluator.GetDiagonal(diagonal);
    }
}
