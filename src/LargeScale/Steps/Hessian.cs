using LargeScale.Frameworks;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Steps;

/// <summary>Products with the Hessian at the current point: the objective's own, or differences of its gradient.</summary>
internal sealed class Hessian(SolveState state)
{
    private int _preparedAt;

    public void Begin() => _preparedAt = -1;

    /// <summary>product = Hv. Returns vᵀHv, which is NaN if the budget has run out.</summary>
    public double Multiply(ReadOnlySpan<double> vector, Span<double> product)
    {
        if (!state.Budget.AllowsWork())
        {
            return double.NaN;
        }

        state.Budget.HessianProducts++;
        switch (state.Objective)
        {
            case IQuadratic quadratic:
                return quadratic.Curvature(vector, product);
            case IHessianProduct objective:
                Prepare(objective);
                objective.MultiplyHessian(vector, product);
                return VectorKernels.Dot(vector, product);
            default:
                return TryDifference(vector, product) ? VectorKernels.Dot(vector, product) : double.NaN;
        }
    }

    private void Prepare(IHessianProduct objective)
    {
        if (_preparedAt != state.Budget.Iterations)
        {
            objective.PrepareHessian(state.Current.X);
            _preparedAt = state.Budget.Iterations;
        }
    }

    /// <summary>
    /// Splits v into the components with room ahead, v⁺, and the rest, v⁻. Then Hv ≈ (g(x + hv⁺) − g(x − hv⁻)) / h,
    /// and both points are in the box. Usually v⁻ is empty and one evaluation does.
    /// </summary>
    private bool TryDifference(ReadOnlySpan<double> vector, Span<double> product)
    {
        double step = DifferenceStep(vector);
        if (!(step > 0) || !double.IsFinite(step))
        {
            product.Clear();
            return true;
        }

        bool hasBackwardPart = Displace(vector, step, isForward: true);
        if (!state.TryEvaluate(state.Spare))
        {
            return false;
        }

        state.Spare.Gradient.CopyTo(product);
        if (hasBackwardPart)
        {
            Displace(vector, step, isForward: false);
            if (!state.TryEvaluate(state.Spare))
            {
                return false;
            }
        }

        VectorKernels.Combine(1, product, -1, (hasBackwardPart ? state.Spare : state.Current).Gradient, product);
        VectorKernels.Combine(1 / step, product, 0, product, product);
        return true;
    }

    /// <summary>An h that moves no variable by more than half the gradient's digits, nor by half the width of its box.</summary>
    private double DifferenceStep(ReadOnlySpan<double> vector)
    {
        ReadOnlySpan<double> x = state.Current.X;
        Box box = state.Box;
        double relative = state.Objective is DifferencedObjective ? 1e-5 : 1.5e-8;
        double size = state.Current.Arrival.Size, leastSize = size > 0 ? Math.Min(1, size) : 1, fastest = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double reach = Math.Min(relative * Math.Max(Math.Abs(x[i]), leastSize), (box.Upper[i] - box.Lower[i]) / 2);
            fastest = vector[i] == 0 ? fastest : Math.Max(fastest, Math.Abs(vector[i]) / reach);
        }

        return 1 / fastest;
    }

    /// <summary>Puts the spare point at x + hv⁺ or x − hv⁻. Returns whether v⁻ has any component.</summary>
    private bool Displace(ReadOnlySpan<double> vector, double step, bool isForward)
    {
        ReadOnlySpan<double> x = state.Current.X;
        Span<double> y = state.Spare.X;
        Box box = state.Box;
        bool hasBackwardPart = false;
        for (int i = 0; i < x.Length; i++)
        {
            double ahead = x[i] + (step * vector[i]), behind = Math.Clamp(x[i] - (step * vector[i]), box.Lower[i], box.Upper[i]);
            bool hasRoom = ahead >= box.Lower[i] && ahead <= box.Upper[i];
            hasBackwardPart |= !hasRoom;
            y[i] = hasRoom != isForward ? x[i] : hasRoom ? ahead : behind;
        }

        return hasBackwardPart;
    }
}
