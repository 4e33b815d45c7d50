using LargeScale.Frameworks;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Steps;

/// <summary>
/// Dembo and Steihaug's truncated Newton direction: preconditioned conjugate gradients on Hd = −g over the free
/// variables, stopped by a forcing sequence, by negative curvature, or when d has gone far outside the box.
/// </summary>
internal sealed class TruncatedNewton(
    Problem problem, Iterates iterates, Face face, Examiner examiner, FacePreconditioner preconditioner) : IStepDirection
{
    /// <summary>Once this share of ‖d‖² lies outside the box, the face is wrong and more accuracy on it is wasted.</summary>
    private const double MostOvershoot = 0.03;

    private const double LoosestForcing = 0.15;
    private const double TightestForcing = 1e-4;

    /// <summary>A model that falls this many times further than in the first iteration is singular and has no minimum.</summary>
    private const double RunawayDecrease = 1e12;

    /// <summary>The planner's allowance ends no run before this, since a restart throws the Krylov space away.</summary>
    private const int LeastAllowed = 20;

    private readonly Scratch<double> _residual = new();
    private readonly Scratch<double> _search = new();
    private readonly Scratch<double> _product = new();
    private double _workLimit;
    private double _largestNorm;
    private long _lastFreeCount;

    /// <summary>The factor by which the last measured iteration reduced ρ = rᵀM⁻¹r.</summary>
    private double _contraction;

    public NewtonTrust Trust { get; } = new();

    public void Begin()
    {
        Trust.Begin();
        _residual.Resize(problem.Space.Length);
        _search.Resize(problem.Space.Length);
        _product.Resize(problem.Space.Length);
        (_largestNorm, _lastFreeCount, _contraction) = (0, -1, 1);
    }

    public bool TryCompute(Span<double> direction)
    {
        Span<double> r = _residual.Span, p = _search.Span, q = _product.Span, d = direction;
        ResidualNorms norms = problem.Space.StartResidual(face.Weights, iterates.Current.Gradient, r, d);
        preconditioner.Prepare();
        double rho = preconditioner.Apply(r, p), forcing = Forcing(Math.Sqrt(norms.Squared)), goal = forcing * forcing * rho;
        _workLimit = problem.Budget.Work + problem.Budget.Allowance;
        double decrease = 0, firstDecrease = 0;
        for (int iteration = 1; rho > 0; iteration++)
        {
            double curvature = problem.Hessian.Multiply(iterates.Current, p, q), alpha = rho / curvature;
            if (alpha is not (> 0 and < double.PositiveInfinity))
            {
                return TryFollowNegativeCurvature(rho, curvature, decrease, d);
            }

            Trust.NoteIteration(iteration);
            decrease += alpha * rho;
            firstDecrease = iteration == 1 ? decrease : firstDecrease;
            double nextRho = decrease > RunawayDecrease * firstDecrease || IsLast(iteration, rho, goal) ? 0 : NextRho(alpha, rho);
            if (!(nextRho > goal))
            {
                VectorKernels.Combine(1, d, alpha, p, d);
                return true;
            }

            Advance(alpha, beta: nextRho / rho, d);
            rho = nextRho;
            if (IsTimeToLook(iteration)
                && problem.Space.Overshoot(problem.Box, iterates.Current.X, d, face.Weights) > MostOvershoot)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>At 4, 6, 8, 12, 16, 24 and so on: a look costs a pass, and these add little to a long solve.</summary>
    private static bool IsTimeToLook(int iteration) => iteration >= 4 && iteration >> int.TrailingZeroCount(iteration) is 1 or 3;

    /// <summary>A preconditioner is too dear to apply only to learn that the goal is met, so its last rate is trusted.</summary>
    private bool IsLast(int iteration, double rho, double goal) =>
        iteration >= Math.Min(problem.Options.MaxConjugateGradientIterations, 10L * face.FreeCount)
        || (problem.Options.ConjugateGradientTolerance is null
            && (iteration >= Trust.Iterations || (iteration >= LeastAllowed && problem.Budget.Work > _workLimit)
                || (preconditioner.IsPresent && rho * _contraction <= goal)));

    /// <summary>Updates the residual and returns its ρ, or 0 if the residual would already pass the stopping test.</summary>
    private double NextRho(double alpha, double rho)
    {
        ResidualNorms norms = problem.Space.UpdateResidual(face.Weights, alpha, _product.Span, _residual.Span);
        if (Math.Sqrt(norms.Squared) <= 0.5 * examiner.SufficientNorm)
        {
            return 0;
        }

        double next = preconditioner.IsPresent ? preconditioner.Apply(_residual.Span, _product.Span) : norms.Weighted;
        _contraction = next / rho;
        return next;
    }

    private void Advance(double alpha, double beta, Span<double> d)
    {
        if (preconditioner.IsPresent)
        {
            ConjugateGradientKernels.Advance(alpha, beta, _product.Span, _search.Span, d);
        }
        else
        {
            ConjugateGradientKernels.AdvanceScaled(alpha, beta, face.Weights, _residual.Span, _search.Span, d);
        }
    }

    /// <summary>ηₖ: loose while the face is changing, then falling with the gradient, for superlinear convergence.</summary>
    private double Forcing(double norm)
    {
        _largestNorm = Math.Max(_largestNorm, norm);
        bool isSettled = face.FreeCount == _lastFreeCount;
        _lastFreeCount = face.FreeCount;
        return problem.Options.ConjugateGradientTolerance
            ?? (isSettled ? Math.Clamp(Math.Sqrt(norm / _largestNorm), TightestForcing, LoosestForcing) : LoosestForcing);
    }

    /// <summary>
    /// The model falls without limit along p. Go as far as the same curvature would allow if it were positive, but no
    /// further than doubles the slope so far, unless the model is f itself.
    /// </summary>
    private bool TryFollowNegativeCurvature(double rho, double curvature, double decrease, Span<double> d)
    {
        double length = rho / Math.Abs(curvature);
        if (decrease > 0)
        {
            double trust = problem.Offers.Quadratic ? 1e8 : 1;
            length = double.IsNaN(length) ? 0 : Math.Min(length, trust * decrease / rho);
        }

        VectorKernels.Combine(1, d, length, _search.Span, d);
        return double.IsFinite(length);
    }
}
