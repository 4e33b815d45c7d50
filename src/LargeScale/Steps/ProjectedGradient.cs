using LargeScale.Frameworks;
using LargeScale.Kernels;

namespace LargeScale.Steps;

/// <summary>d = −αWg, with W the face's scales and α Barzilai and Borwein's spectral step.</summary>
internal sealed class ProjectedGradient(SolveState state, Face face) : IStepDirection
{
    public void Begin()
    {
        // The previous point is all the history that this direction needs.
    }

    public bool TryCompute(Span<double> direction)
    {
        // After the gradient has fallen by hundreds of orders, the curvature behind would give a step that underflows.
        double least = face.IsScaled ? 0 : 1e-16 * state.Current.Arrival.Size / state.Current.ProjectedNorm;
        VectorKernels.Multiply(-Math.Max(SpectralStep(), least), face.Weights, state.Current.Gradient, direction);
        return true;
    }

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
