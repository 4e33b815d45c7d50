using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Frameworks;

/// <summary>The gradient at one point, the start or P(0), as the scale of the residual.</summary>
internal sealed class FixedScale(Problem problem, Iterates iterates, Face face)
{
    private readonly Point _origin = new();
    private double _norm;
    private double _scaledNorm;

    /// <summary>P(0), if it has been evaluated and is not the start.</summary>
    public Point? Origin { get; private set; }

    /// <summary>Whether the gradient vanishes there, and so gives no scale.</summary>
    public bool IsZero => _norm == 0;

    /// <summary>NaN if the budget could not pay for the scale.</summary>
    public double Residual => iterates.Current.ProjectedNorm / _norm;

    /// <summary>
    /// The same with each row of a quadratic's gradient divided by its diagonal entry, which puts it in the units of x. A row
    /// that a penalty has made stiff then no longer hides the others. NaN for any other f.
    /// </summary>
    public double ScaledResidual => ScaledNorm(iterates.Current) / _scaledNorm;

    /// <exception cref="ArgumentException">The gradient at P(0) is not finite.</exception>
    public void Begin(bool isAtOrigin)
    {
        Point reference = iterates.Current;
        _origin.Resize(isAtOrigin ? problem.Space.Length : 0);
        (Origin, _norm, _scaledNorm) = (null, double.NaN, double.NaN);
        if (isAtOrigin && !problem.Space.IsNearestOrigin(problem.Box, reference.X))
        {
            VectorKernels.Fill(0, _origin.X);
            StepKernels.Project(problem.Box, _origin.X, _origin.X);
            if (!problem.TryEvaluate(_origin, reference))
            {
                return;
            }

            Origin = reference = _origin.IsFinite
                ? _origin
                : throw new ArgumentException("The tolerance is relative to the gradient at P(0), which is not finite.");
        }

        (_norm, _scaledNorm) = (reference.ProjectedNorm, ScaledNorm(reference));
    }

    private double ScaledNorm(Point point) =>
        problem.Offers.Quadratic ? problem.Space.ScaledNorm(problem.Box, point.X, point.Gradient, face.Scales) : double.NaN;
}
