using LargeScale.Frameworks;
using LargeScale.Kernels;

namespace LargeScale.Steps;

/// <summary>d = x_LP − x, where x_LP is the vertex of the box that minimises the linear model (section 5).</summary>
internal sealed class FrankWolfe(SolveState state, Face face) : IStepDirection
{
    public void Begin()
    {
        // The direction depends on the current gradient alone.
    }

    public bool TryCompute(Span<double> direction)
    {
        ReadOnlySpan<double> x = state.Current.X, g = state.Current.Gradient, weights = face.Weights;
        Box box = state.Box;
        for (int i = 0; i < x.Length; i++)
        {
            direction[i] = weights[i] == 0 || g[i] == 0 ? 0 : (g[i] > 0 ? box.Lower[i] : box.Upper[i]) - x[i];
        }

        return true;
    }
}
