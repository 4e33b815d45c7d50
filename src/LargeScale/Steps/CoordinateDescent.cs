using LargeScale.Frameworks;
using LargeScale.Kernels;
using LargeScale.Problems;
using LargeScale.Sweeps;

namespace LargeScale.Steps;

/// <summary>
/// A truncated quadratic programming direction (section 5) by one run of <see cref="AcceleratedDescent"/>. Each new direction
/// restarts its momentum and renews its set of free variables.
/// </summary>
internal sealed class CoordinateDescent(Problem problem, Iterates iterates, Face face, Examiner examiner) : IStepDirection
{
    /// <summary>A run ends when it has cut the gradient to this share. The rate is much the same from 0.03 to 0.3.</summary>
    private const double Reduction = 0.05;

    /// <summary>A step costs about as much as so many entries of a product, and each entry of its column so many.</summary>
    private const double StepWork = 15, EntryWork = 2.5;

    /// <summary>Momentum takes about so many sweeps to build up, so no run is cut off sooner.</summary>
    private const double LeastSweeps = 20;

    private readonly AcceleratedDescent _descent = new();

    public bool HasFailed { get; private set; }

    public void Begin()
    {
        _descent.Begin();
        HasFailed = false;
    }

    /// <summary>A run that leads to no acceptable point has met negative curvature, or rounding.</summary>
    public void Forget() => HasFailed = true;

    public bool TryCompute(Span<double> direction)
    {
        (Point point, Budget budget) = (iterates.Current, problem.Budget);
        ReadOnlySpan<double> weights = face.Weights;
        Columns columns = problem.Hessian.ColumnsAt(point);
        _descent.Start(columns, problem.Box, point.X, point.Gradient, weights);

        // A run is worth at least the evaluation that follows it.
        double entries = _descent.Columns.Places[^1] - (Coordinate.Cells * (double)face.FreeCount);
        double sweepWork = (StepWork * face.FreeCount) + (EntryWork * entries), sufficient = examiner.SufficientNorm / 2;
        double least = budget.Work + problem.Hessian.ProductWork;
        double most = budget.Work + Math.Max(budget.Allowance, LeastSweeps * sweepWork), goal = double.NaN;
        int sweeps = 1;
        for (bool goesOn = true; goesOn; sweeps++)
        {
            ResidualNorms met = _descent.Sweep();
            budget.Work += sweepWork;
            goal = sweeps == 1 ? Reduction * Reduction * met.Weighted : goal;
            goesOn = (met.Weighted > goal || budget.Work < least) && Math.Sqrt(met.Squared) > sufficient && budget.Work < most
                && budget.AllowsWork();
        }

        _descent.Finish();
        _descent.Columns.Unpack(problem.Box, point.X, weights, direction);
        budget.Work += 2 * sweepWork;
        budget.HessianProducts += (long)Math.Ceiling(sweeps * entries / Math.Max(1, columns.Matrix.Values.Length));
        return true;
    }
}
