using LargeScale.Kernels;

namespace LargeScale.Problems;

/// <summary>Hessian products for an objective that has none, by differences of its gradient inside the box.</summary>
internal sealed class HessianDifferences(Problem problem)
{
    /// <summary>Relative steps that keep half the digits of a computed gradient, and of a differenced one.</summary>
    private const double ComputedStep = 1.5e-8, DifferencedStep = 1e-5;

    private readonly Point _near = new();

    public void Begin(bool isNeeded) => _near.Resize(isNeeded ? problem.Space.Length : 0);

    /// <summary>
    /// Splits v into the components with room ahead, v⁺, and the rest, v⁻. Then Hv ≈ (g(x + hv⁺) − g(x − hv⁻)) / h,
    /// and both points are in the box. Usually v⁻ is empty and one evaluation does.
    /// </summary>
    public bool TryMultiply(Point at, ReadOnlySpan<double> vector, Span<double> product)
    {
        double leastSize = at.Arrival.Size > 0 ? Math.Min(1, at.Arrival.Size) : 1;
        double step = problem.Space.DifferenceStep(
            problem.Box, at.X, vector, problem.Offers.Gradient ? ComputedStep : DifferencedStep, leastSize);
        if (!(step > 0) || !double.IsFinite(step))
        {
            product.Clear();
            return true;
        }

        bool hasBackwardPart = problem.Space.Displace(problem.Box, at.X, step, vector, isForward: true, _near.X) > 0;
        if (!problem.TryEvaluate(_near, at))
        {
            return false;
        }

        VectorKernels.Copy(_near.Gradient, product);
        if (hasBackwardPart)
        {
            problem.Space.Displace(problem.Box, at.X, step, vector, isForward: false, _near.X);
            if (!problem.TryEvaluate(_near, at))
            {
                return false;
            }
        }

        VectorKernels.Combine(1, product, -1, (hasBackwardPart ? _near : at).Gradient, product);
        VectorKernels.Scale(1 / step, product, product);
        return true;
    }
}
