using LargeScale.Interior;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Constrained;

/// <summary>
/// Makes up for a factorisation in which a diagonal stands in for the rest of the Hessian. The factor is the preconditioner, so
/// every correction keeps to the rows.
/// </summary>
internal sealed class ProjectedConjugateGradients(Curvature curvature, SaddleFactor factor, double[] weights, Budget budget)
{
    /// <summary>The residual's energy falls to this share of the step's, or to its square root for a rough step.</summary>
    private const double Accuracy = 1e-6;

    /// <summary>The next model goes on from wherever so many iterations have got to.</summary>
    private const int MostIterations = 500;

    private readonly double[] _z = new double[weights.Length], _p = new double[weights.Length];
    private readonly double[] _residual = new double[curvature.Diagonal.Length], _image = new double[curvature.Diagonal.Length];
    private readonly double[] _product = new double[curvature.Diagonal.Length];

    /// <summary>
    /// Corrects the factor's solution. False if the model is not convex along the rows, or the budget has run out.
    /// </summary>
    public bool TryCorrect(Span<double> solution, bool isRough)
    {
        var space = new Space(_residual.Length);
        MultiplyDifference(solution, _residual);
        VectorKernels.Scale(-1, _residual, _residual);
        double energy = Precondition(space), goal = (isRough ? Math.Sqrt(Accuracy) : Accuracy) * energy;
        _z.CopyTo(_p, 0);

        // The image is the preconditioner times p, which needs no product.
        _residual.CopyTo(_image, 0);
        VectorKernels.Multiply(1, curvature.RestDiagonal, solution[..space.Length], _product);
        double negligible = Accuracy * Accuracy * space.Dot(_product, solution);
        for (int iteration = 0; energy > Math.Max(goal, negligible) && iteration < MostIterations; iteration++)
        {
            MultiplyDifference(_p, _product);
            VectorKernels.Combine(1, _product, 1, _image, _product);
            double length = energy / space.Dot(_p, _product);
            if (!(length > 0) || !budget.AllowsWork())
            {
                return false;
            }

            VectorKernels.Combine(1, solution, length, _p, solution);
            VectorKernels.Combine(1, _residual, -length, _product, _residual);
            (double last, energy) = (energy, Precondition(space));
            VectorKernels.Combine(1, _z, energy / last, _p, _p);
            VectorKernels.Combine(1, _residual, energy / last, _image, _image);
        }

        // What is left of the residual is mostly a change in the multipliers, which the last solve has found.
        VectorKernels.Combine(1, solution, 1, _z, solution);
        return double.IsFinite(energy);
    }

    private void MultiplyDifference(ReadOnlySpan<double> vector, Span<double> product)
    {
        curvature.MultiplyRest(vector[..product.Length], product);
        for (int j = 0; j < product.Length; j++)
        {
            product[j] -= curvature.RestDiagonal[j] * vector[j];
        }
    }

    private double Precondition(Space space)
    {
        _residual.CopyTo(_z, 0);
        _z.AsSpan(_residual.Length).Clear();
        factor.Solve(_z, weights, isRough: true);
        return space.Dot(_residual, _z);
    }
}
