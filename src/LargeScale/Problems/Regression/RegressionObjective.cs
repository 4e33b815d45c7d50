using LargeScale.Problems;

namespace LargeScale;

/// <summary>f(x) = Σ wᵢ loss(aᵢᵀx + intercept, bᵢ) + cᵀx + ½ρ‖x‖₂² + λ‖x‖₁ for a sparse A of any shape.</summary>
/// <remarks>
/// Solvers on different threads may share one instance, and objectives on one matrix share their set-up. Hessian products that
/// you call yourself serve one thread at a time.
/// </remarks>
public sealed class RegressionObjective : IHessianProduct, IModelled
{
    private readonly LinearModel _model;
    private ModelEvaluator? _prepared;

    /// <summary>Refers to <paramref name="a"/>, and copies <paramref name="b"/> and the terms' vectors.</summary>
    /// <exception cref="ArgumentException">The sizes differ, or a number is out of range.</exception>
    public RegressionObjective(CsrMatrix a, ReadOnlySpan<double> b, RegressionTerms terms) =>
        _model = new LinearModel(a, b, terms ?? throw new ArgumentNullException(nameof(terms)));

    /// <summary>The number of variables: one for each column of A, and then the intercept if there is one.</summary>
    public int Dimension => _model.Dimension;

    LinearModel IModelled.Model => _model;

    /// <summary>Returns f(x) and writes its gradient. At a variable that is 0, the L1 term adds nothing to that.</summary>
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        using LinearModel.Lease lease = _model.Borrow(x.Length, gradient.Length);
        return lease.Evaluator.Evaluate(x, gradient);
    }

    void IHessianProduct.PrepareHessian(ReadOnlySpan<double> x)
    {
        Require.Length(x.Length, Dimension, nameof(x));
        (_prepared ??= new ModelEvaluator()).Begin(_model, splits: false);
        _prepared.Evaluate(x, new double[Dimension]);
    }

    void IHessianProduct.MultiplyHessian(ReadOnlySpan<double> vector, Span<double> product)
    {
        Require.Length(vector.Length, Dimension, nameof(vector));
        Require.Length(product.Length, Dimension, nameof(product));
        (_prepared ?? throw new InvalidOperationException("Call PrepareHessian first.")).Multiply(vector, product);
    }
}
