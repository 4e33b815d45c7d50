using LargeScale.Frameworks;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Steps;

/// <summary>d = x_LP − x, where x_LP is the vertex of the box that minimises the linear model (section 5).</summary>
internal sealed class FrankWolfe(Problem problem, Iterates iterates, Face face) : IStepDirection
{
    public bool TryCompute(Span<double> direction)
    {
        ReadOnlySpan<double> x = iterates.Current.X, g = iterates.Current.Gradient, weights = face.Weights;
        Box box = problem.Box;
        for (int i = 0; i < x.Length; i++)
        {
            direction[i] = weights[i] == 0 || g[i] == 0 ? 0 : (g[i] > 0 ? box.Lower[i] : box.Upper[i]) - x[i];
        }

        return true;
    }
}
