using LargeScale.Interior;
using LargeScale.Kernels;
using static LargeScale.Frameworks.SearchConstants;

namespace LargeScale.Frameworks;

/// <summary>A step off a saddle point: along the face, in the direction in which the Lagrangian bends down the most.</summary>
internal static class CurvatureStep
{
    /// <summary>Curvature counts as negative below this share of the springs. Less may be the error of differences.</summary>
    private const double LeastDamping = 1e-5;

    /// <summary>
    /// The damping grows by this factor until the model is convex, so that inverse iteration converges in few solves.
    /// </summary>
    private const double DampingFactor = 3, MostDamping = 1e6, Solves = 20;

    /// <summary>The step starts as long as x is large, and ends at this share of that.</summary>
    private const double ShortestLength = 1e-4;

    /// <summary>The model must be that of the iterate. False if it is convex on the face, or the merit does not fall.</summary>
    public static bool TryTake(IConstrainedProblem problem, InteriorPoint interior, double size)
    {
        (IRowModel model, Space space) = (problem.Model, problem.Space);
        (double[] holds, double[] direction) = (new double[space.Length], new double[space.Length]);
        interior.GetFace(problem.Box, holds);
        for (model.Damping = LeastDamping; !TryIterate(problem, holds, direction, size); model.Damping *= DampingFactor)
        {
            if (model.Damping > MostDamping)
            {
                return false;
            }
        }

        for (int side = 0; side < 2 && model.Damping > LeastDamping; side++)
        {
            Merit start = problem.Aim(direction, interior.Y);
            double length = Math.Min(1, Halving * space.StepToNearestBound(problem.Box, problem.X, direction));
            for (; length > ShortestLength && problem.Try(direction, length) is Merit end; length *= BlindFraction)
            {
                if (end.Change < -MeritNoise * start.Size && end.Slope < 0)
                {
                    problem.Accept();
                    return true;
                }
            }

            VectorKernels.Scale(-1, direction, direction);
        }

        return false;
    }

    /// <summary>False if the damped model is not convex.</summary>
    private static bool TryIterate(IConstrainedProblem problem, double[] holds, double[] direction, double size)
    {
        (IRowModel model, double[] unwanted) = (problem.Model, new double[problem.Model.Rows]);
        for (int i = 0; i < direction.Length; i++)
        {
            direction[i] = size * Jitter.At(i, 0) / Math.Sqrt(model.Metric[i]);
        }

        bool isConvex = model.TryFactor(holds);
        for (int solve = 0; isConvex && solve < (model.Damping > LeastDamping ? Solves : 1); solve++)
        {
            VectorKernels.Multiply(1, model.Springs, direction, direction);
            isConvex = model.TrySolve(direction, unwanted, isRough: false);
            VectorKernels.Scale(
                size / (problem.Space.LargestMove(direction, model.Metric) + double.Epsilon), direction, direction);
        }

        return isConvex;
    }
}
