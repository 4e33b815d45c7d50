using LargeScale.Kernels;

namespace LargeScale.Frameworks;

/// <summary>
/// Recognises a singular quadratic that has no minimum. Its iterates grow along a p with Qp = 0 and cᵀp &lt; 0, but
/// rounding in Qx swamps the gradient long before they run away.
/// </summary>
internal sealed class NullDirectionTest(SolveState state, Face face)
{
    /// <summary>Less curvature than this share of the diagonal's cannot be told from none.</summary>
    private const double LeastCurvature = 1e-13;

    private double _nextLook;

    public void Begin() => _nextLook = double.NaN;

    /// <summary>Whether x is such a p. It costs passes, so it looks only when x has outgrown a gradient step by far.</summary>
    public bool Holds(double startNorm, bool isLastChance)
    {
        Point point = state.Current, origin = state.Spare;
        _nextLook = double.IsNaN(_nextLook) ? Math.Min(1e7 * point.Arrival.Size, 1e6 * startNorm * face.Scales[0]) : _nextLook;
        if (point.Arrival.Size <= _nextLook && !isLastChance)
        {
            return false;
        }

        // The gradient at 0 is c, and xᵀQx = gᵀx − cᵀx.
        double energy = DiagonalEnergy();
        origin.X.Clear();
        state.Objective.Evaluate(origin.X, origin.Gradient);
        double fall = -VectorKernels.Dot(origin.Gradient, point.X);
        double curvature = Math.Abs(VectorKernels.Dot(point.Gradient, point.X) + fall);
        if (!(curvature < LeastCurvature * energy))
        {
            _nextLook = curvature < 1e3 * LeastCurvature * energy ? _nextLook : 2 * point.Arrival.Size;
            return false;
        }

        // x can also drift along a p with cᵀp = 0. Then the two terms of f are alike, or once xᵀQx is mere rounding, cᵀx
        // stays as small as the condition number of the rest of Q allows.
        double load = UnsignedProduct(origin.Gradient, point.X), impliedCondition = fall / load * (energy / load);
        return fall > 1e-11 * load && (fall > 1e3 * curvature || impliedCondition > 1e7);
    }

    private static double UnsignedProduct(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
        {
            sum += Math.Abs(a[i] * b[i]);
        }

        return sum;
    }

    /// <summary>Σ Qᵢᵢxᵢ².</summary>
    private double DiagonalEnergy()
    {
        ReadOnlySpan<double> x = state.Current.X, scales = face.Scales;
        double energy = 0;
        for (int i = 0; i < x.Length; i++)
        {
            energy += x[i] / scales[i] * x[i];
        }

        return energy;
    }
}
