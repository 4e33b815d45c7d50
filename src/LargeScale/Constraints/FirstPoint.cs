using LargeScale.Frameworks;
using LargeScale.Interior;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Constrained;

/// <summary>The evaluation of a start. An entropy or a root has no finite slope on its bounds, so it gets a second try.</summary>
internal static class FirstPoint
{
    /// <summary>The second try keeps this share of the size of x from the bounds.</summary>
    private const double Margin = 0.1;

    /// <summary>Fills in the start and its slacks. Returns what is wrong with it, or null.</summary>
    public static SolveStatus? Evaluate(Problem problem, RowPoint start, in Box box)
    {
        SolveStatus? fault = FindFault(problem, start);
        if (fault is not null && problem.Budget.AllowsEvaluation())
        {
            double size = problem.Space.LargestSize(start.Point.X);
            PlacementKernels.MoveInside(problem.Box, Margin * (size > 0 ? size : 1), start.Point.X);
            fault = FindFault(problem, start);
        }

        start.Point.X.CopyTo(start.Variables);
        start.Rows.Values.CopyTo(start.Slacks);
        StepKernels.Project(box, start.Variables, start.Variables);
        return problem.Budget.Ending ?? fault;
    }

    private static SolveStatus? FindFault(Problem problem, RowPoint start)
    {
        problem.EvaluateStart(start.Point);
        bool hasSlopes = start.Rows.TryEvaluate(start.Point.X) && start.Point.IsFinite
            && problem.Space.LargestSize(start.Point.Gradient) < SearchConstants.Runaway;
        double[] values = hasSlopes ? [] : [start.Point.Value, .. start.Rows.Values];
        return hasSlopes ? null
            : values.Any(double.IsNaN) ? SolveStatus.ValueIsNaN
            : values.Any(double.IsInfinity) ? SolveStatus.ValueIsInfinite
            : SolveStatus.GradientIsNotFinite;
    }
}
