using LargeScale.Frameworks;
using LargeScale.Kernels;

namespace LargeScale.Steps;

/// <summary>
/// Truncated quadratic programming (section 5): d roughly minimises gᵀd + ½dᵀHd over the box. A second solver does that.
/// </summary>
internal sealed class TruncatedQuadraticProgram(SolveState state, Face face, Hessian hessian) : IStepDirection, IHessianProduct
{
    private static readonly SolverOptions Truncation = new()
    {
        ToleranceScale = ToleranceScale.Start,
        Tolerance = 0.01,
        MaxIterations = 12,
    };

    private readonly BoxSolver _solver = new();
    private readonly Scratch<double> _lower = new();
    private readonly Scratch<double> _upper = new();

    public void Begin()
    {
        _lower.Resize(state.Dimension);
        _upper.Resize(state.Dimension);
    }

    public bool TryCompute(Span<double> direction)
    {
        // A model that is not convex has no minimum in an infinite box, so the step is also held to a generous reach.
        double reach = 100 * Math.Max(1, state.Current.Arrival.Size);
        ReadOnlySpan<double> x = state.Current.X, weights = face.Weights;
        Span<double> lower = _lower.Span, upper = _upper.Span;
        Box box = state.Box;
        for (int i = 0; i < x.Length; i++)
        {
            lower[i] = weights[i] > 0 ? Math.Max(box.Lower[i] - x[i], -reach) : 0;
            upper[i] = weights[i] > 0 ? Math.Min(box.Upper[i] - x[i], reach) : 0;
        }

        direction.Clear();
        return _solver.Solve(this, lower, upper, direction, Truncation).Iterations > 0;
    }

    double IObjective.Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        ReadOnlySpan<double> g = state.Current.Gradient;
        double curvature = hessian.Multiply(x, gradient);
        VectorKernels.Combine(1, gradient, 1, g, gradient);
        return VectorKernels.Dot(g, x) + (curvature / 2);
    }

    void IHessianProduct.PrepareHessian(ReadOnlySpan<double> x)
    {
        // The model's Hessian is the same everywhere.
    }

    void IHessianProduct.MultiplyHessian(ReadOnlySpan<double> vector, Span<double> product)
    {
        if (double.IsNaN(hessian.Multiply(vector, product)))
        {
            product.Fill(double.NaN);
        }
    }
}
