using LargeScale.Frameworks;
using LargeScale.Kernels;

namespace LargeScale.Steps;

/// <summary>d = −αWg, with W the face's scales and α Barzilai and Borwein's spectral step.</summary>
internal sealed class ProjectedGradient(SolveState state, Face face) : IStepDirection
{
    private double _lastStep;

    public void Begin()
    {
        // The last move says whether the last step is this solve's.
    }

    public bool TryCompute(Span<double> direction)
    {
        _lastStep = Math.Max(SpectralStep(), LeastStep());
        VectorKernels.Multiply(-_lastStep, face.Weights, state.Current.Gradient, direction);
        return true;
    }

    /// <summary>
    /// A direction that dwindles to nothing is not gradient-related. So it grows after a step that a bound kept from being
    /// lengthened, and always registers in x, even when the gradient has just fallen by hundreds of orders.
    /// </summary>
    private double LeastStep() =>
        state.LastMove is { IsAlongGradient: true, IsShort: true, Lambda: > 0.99 } ? 2 * _lastStep
        : face.IsScaled ? 0
        : 1e-16 * state.Current.Arrival.Size / state.Current.ProjectedNorm;

    /// <summary>The long step while s and y are nearly parallel, otherwise the short one (Zhou, Gao and Dai's rule).</summary>
    private double SpectralStep()
    {
        // A Newton step sees only the smooth modes. After one, the Hessian's diagonal is the better guide.
        if (state.Previous is Point previous && (state.LastMove.IsAlongGradient || !face.IsScaled))
        {
            Point point = state.Current;
            Secant secant = FaceKernels.MeasureSecant(previous.X, point.X, previous.Gradient, point.Gradient, face.Weights);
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
