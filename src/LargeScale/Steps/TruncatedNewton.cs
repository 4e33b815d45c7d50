using LargeScale.Frameworks;
using LargeScale.Kernels;

namespace LargeScale.Steps;

/// <summary>
/// Dembo and Steihaug's truncated Newton direction: preconditioned conjugate gradients on Hd = −g over the free
/// variables, stopped by a forcing sequence, by negative curvature, or when d has gone far outside the box.
/// </summary>
internal sealed class TruncatedNewton(
    SolveState state, Face face, StoppingTest test, Hessian hessian, FacePreconditioner preconditioner) : IStepDirection
{
    /// <summary>Once this share of ‖d‖² lies outside the box, the face is wrong and more accuracy on it is wasted.</summary>
    private const double MostOvershoot = 0.1;

    private const double LoosestForcing = 0.1;

    private readonly Scratch<double> _residual = new();
    private readonly Scratch<double> _search = new();
    private readonly Scratch<double> _product = new();
    private double _largestNorm;
    private int _lastFreeCount;

    public void Begin()
    {
        _residual.Resize(state.Dimension);
        _search.Resize(state.Dimension);
        _product.Resize(state.Dimension);
        (_largestNorm, _lastFreeCount) = (0, -1);
    }

    public bool TryCompute(Span<double> direction)
    {
        ReadOnlySpan<double> weights = face.Weights;
        Span<double> r = _residual.Span, p = _search.Span, q = _product.Span, d = direction;
        ResidualNorms norms = ConjugateGradientKernels.Start(weights, state.Current.Gradient, r, d);
        double forcing = Forcing(Math.Sqrt(norms.Squared)), sufficient = 0.5 * test.SufficientNorm;
        preconditioner.Prepare();
        double rho = preconditioner.Apply(r, p), goal = forcing * forcing * rho, modelDecrease = 0;
        long limit = Math.Min(state.Options.MaxConjugateGradientIterations, 10L * face.FreeCount);
        for (int iteration = 1, nextLook = 4; rho > 0; iteration++)
        {
            double curvature = hessian.Multiply(p, q), alpha = rho / curvature;
            if (!(alpha is > 0 and < double.PositiveInfinity))
            {
                return TryFollowNegativeCurvature(iteration, rho, curvature, modelDecrease, d);
            }

            modelDecrease += alpha * rho;
            norms = ConjugateGradientKernels.UpdateResidual(weights, alpha, q, r);
            bool isDone = iteration >= limit || norms.Squared <= sufficient * sufficient;
            double nextRho = isDone ? 0 : preconditioner.IsPresent ? preconditioner.Apply(r, q) : norms.Weighted;
            if (!(nextRho > goal))
            {
                VectorKernels.Combine(1, d, alpha, p, d);
                return true;
            }

            if (preconditioner.IsPresent)
            {
                ConjugateGradientKernels.Advance(alpha, nextRho / rho, q, p, d);
            }
            else
            {
                ConjugateGradientKernels.AdvanceScaled(alpha, nextRho / rho, weights, r, p, d);
            }

            rho = nextRho;
            if (iteration == nextLook)
            {
                nextLook += 1 + (nextLook / 2);
                if (StepKernels.Overshoot(state.Box, state.Current.X, d, weights) > MostOvershoot)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>ηₖ: loose while the face is changing, then falling with the gradient, which makes convergence superlinear.</summary>
    private double Forcing(double norm)
    {
        _largestNorm = Math.Max(_largestNorm, norm);
        bool isSettled = face.FreeCount == _lastFreeCount;
        _lastFreeCount = face.FreeCount;
        return state.Options.ConjugateGradientTolerance
            ?? (isSettled ? Math.Clamp(Math.Sqrt(norm / _largestNorm), 1e-4, LoosestForcing) : LoosestForcing);
    }

    /// <summary>
    /// The model falls without limit along p. Go as far as the same curvature would allow if it were positive, but no
    /// further than doubles the slope so far; the line search lengthens a step that is still too short.
    /// </summary>
    private bool TryFollowNegativeCurvature(int iteration, double rho, double curvature, double modelDecrease, Span<double> d)
    {
        double length = rho / Math.Abs(curvature);
        if (iteration > 1)
        {
            length = double.IsNaN(length) ? 0 : Math.Min(length, modelDecrease / rho);
        }

        VectorKernels.Combine(1, d, length, _search.Span, d);
        return double.IsFinite(length);
    }
}
