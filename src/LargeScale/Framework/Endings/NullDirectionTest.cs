using LargeScale.Kernels;
using LargeScale.Problems;
using static LargeScale.Frameworks.EndingConstants;

namespace LargeScale.Frameworks;

/// <summary>
/// Recognises a singular quadratic that has no minimum. Its iterates grow along a p with Qp = 0 and cᵀp &lt; 0, but
/// rounding in Qx swamps the gradient long before they run away.
/// </summary>
internal sealed class NullDirectionTest(Problem problem, Iterates iterates, Face face)
{
    private readonly Scratch<double> _product = new();
    private double _nextLook;

    public void Begin()
    {
        _nextLook = double.NaN;
        _product.Resize(problem.Offers.Quadratic ? problem.Space.Length : 0);
    }

    /// <summary>Whether x is such a p. It costs passes, so it looks only when x has outgrown a gradient step by far.</summary>
    public bool Holds(double startNorm, bool isAtEnd)
    {
        Point point = iterates.Current;
        if (double.IsNaN(_nextLook) && problem.Budget.Iterations > 0)
        {
            _nextLook = Math.Min(NullGrowth * point.Arrival.Size, NullReach * startNorm * face.TypicalScale);
        }

        if (!(point.Arrival.Size > _nextLook) && !isAtEnd)
        {
            return false;
        }

        double curvature = Math.Abs(problem.Hessian.Multiply(point, point.X, _product.Span));
        (double energy, double fall, double load) = problem.Space.WeighRay(point.X, point.Gradient, _product.Span, face.Scales);
        if (!(curvature < NullCurvature * energy))
        {
            _nextLook = curvature < NearlyNull * NullCurvature * energy ? _nextLook : 2 * point.Arrival.Size;
            return false;
        }

        // x can also drift along a p with cᵀp = 0. Then the two terms of f are alike, or once xᵀQx is mere rounding, cᵀx
        // stays as small as the condition number of the rest of Q allows.
        double impliedCondition = fall / load * (energy / load);
        return fall > LeastFall * load && (fall > FallOverCurvature * curvature || impliedCondition > NullCondition);
    }
}
