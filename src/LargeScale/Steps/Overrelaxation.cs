using LargeScale.Frameworks;
using LargeScale.Kernels;
using LargeScale.Problems;
using LargeScale.Sparse;
using LargeScale.Sweeps;

namespace LargeScale.Steps;

/// <summary>
/// A truncated quadratic programming direction (section 5) by projected over-relaxation. On a matrix that is near its diagonal a
/// sweep costs one product and gains more than two iterations of conjugate gradients, and it finds the face as it goes.
/// </summary>
internal sealed class Overrelaxation(Problem problem, Iterates iterates, Face face, Examiner examiner) : IStepDirection
{
    /// <summary>The first ω, which is best for a condition number of about 20, and the largest.</summary>
    private const double FirstOmega = 1.4, LargestOmega = 1.8;

    /// <summary>The rate is measured over so many sweeps.</summary>
    private const int Window = 4;

    /// <summary>ω is raised while the rate is above (ω − 1) to this power (Hageman and Young). At the best ω it is 1.</summary>
    private const double RaisingPower = 0.55;

    /// <summary>At a worse rate than this, conjugate gradients do better: they remove isolated eigenvalues.</summary>
    private const double SlowRate = 0.87;

    /// <summary>
    /// Held variables are skipped if they are more than this share. Otherwise it is worth seeing them come free.
    /// </summary>
    private const double SkippedShare = 0.5;

    /// <summary>
    /// A run ends at the first share of the gradient, before rounding in the step shows; or at the second, if it skips variables
    /// that may have come free.
    /// </summary>
    private const double Reduction = 1e-7, FaceReduction = 0.02;

    /// <summary>
    /// The gradient that a sweep meets is not quite the one that it leaves, so it aims this far below what would pass.
    /// </summary>
    private const double Safety = 0.7;

    private readonly MatrixMemo<GaussSeidelOrder> _orders = new(problem.Budget, matrix => new GaussSeidelOrder(matrix));
    private double _omega;

    public bool HasFailed { get; private set; }

    public void Begin() => (_omega, HasFailed) = (FirstOmega, false);

    public void Forget() => HasFailed = true;

    public bool TryCompute(Span<double> direction)
    {
        Point point = iterates.Current;
        if (problem.Hessian.MatrixAt(point) is not MatrixForms forms || _orders.For(forms) is not GaussSeidelOrder order)
        {
            return false;
        }

        bool skipsHeld = face.FreeCount < SkippedShare * problem.Space.Dimension && problem.Budget.Iterations > 0;
        var sweep = new OverrelaxedUpdate
        {
            Weights = skipsHeld ? face.Weights : face.Scales,
            Gradient = point.Gradient,
            Box = problem.Box,
            X = point.X,
            Step = direction,
        };
        double goal = Math.Max(Safety * examiner.SufficientNorm, (skipsHeld ? FaceReduction : Reduction) * point.ProjectedNorm);
        double norm = double.PositiveInfinity, earlier = double.NaN;
        VectorKernels.Fill(0, direction);
        for (int done = 0; norm > goal && !HasFailed && problem.Budget.AllowsWork(); done++)
        {
            norm = Math.Sqrt(order.Sweep(problem.Space, forms.Symmetric.Matrix.View, sweep with { Omega = _omega }));
            problem.Budget.Work += problem.Hessian.ProductWork;
            problem.Budget.HessianProducts++;
            if (done % Window == 0)
            {
                Adapt(Math.Pow(norm / earlier, 1.0 / Window));
                earlier = norm;
            }
        }

        return true;
    }

    /// <summary>Young's relation gives Jacobi's spectral radius from the rate, and from that the best ω.</summary>
    private void Adapt(double rate)
    {
        HasFailed = rate > SlowRate;
        if (rate > Math.Pow(_omega - 1, RaisingPower) && !HasFailed)
        {
            double radius = (rate + _omega - 1) / (_omega * Math.Sqrt(rate));
            _omega = Math.Min(LargestOmega, 2 / (1 + Math.Sqrt(1 - (radius * radius))));
        }
    }
}
