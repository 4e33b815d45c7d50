using LargeScale.Frameworks;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Steps;

/// <summary>d = −αWg, with W the face's scales and α Barzilai and Borwein's spectral step.</summary>
internal sealed class ProjectedGradient(Problem problem, Iterates iterates, Face face) : IStepDirection
{
    private double _lastStep;

    public bool TryCompute(Span<double> direction)
    {
        _lastStep = Math.Max(SpectralStep(), LeastStep());
        VectorKernels.Multiply(-_lastStep, face.Weights, iterates.Current.Gradient, direction);
        return true;
    }

    /// <summary>
    /// A direction that dwindles to nothing is not gradient-related. So it grows after a step that a bound kept from being
    /// lengthened, and always registers in x, even when the gradient has just fallen by hundreds of orders.
    /// </summary>
    private double LeastStep() =>
        iterates.LastMove is { IsAlongGradient: true, IsShort: true, Lambda: > 0.99 } ? 2 * _lastStep
        : face.IsCalibrated ? 0
        : 1e-16 * iterates.Current.Arrival.Size / iterates.Current.ProjectedNorm;

    /// <summary>The long step while s and y are nearly parallel, otherwise the short one (Zhou, Gao and Dai's rule).</summary>
    private double SpectralStep()
    {
        // A Newton step sees only the smooth modes. After one, the Hessian's diagonal is the better guide.
        if (iterates.Previous is Point previous && (iterates.LastMove.IsAlongGradient || !problem.Offers.Diagonal))
        {
            Point point = iterates.Current;
            Secant secant = problem.Space.MeasureSecant(previous.X, point.X, previous.Gradient, point.Gradient, face.Weights);
            double longer = secant.StepSquared / secant.Curvature, shorter = secant.Curvature / secant.ChangeSquared;
            double step = shorter < 0.5 * longer ? shorter : longer;
            if (step is > 0 and < double.PositiveInfinity)
            {
                return step;
            }
        }

        return face.GradientStepLength();
    }
}
