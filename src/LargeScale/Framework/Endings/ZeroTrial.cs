using LargeScale.Kernels;
using LargeScale.Problems;
using static LargeScale.Frameworks.EndingConstants;

namespace LargeScale.Frameworks;

/// <summary>
/// A variable that converges to 0 never settles relative to its own size, and no size is small enough to pass for 0 in
/// every unit. So 0 itself is tried.
/// </summary>
internal sealed class ZeroTrial(Problem problem, Iterates iterates, DriftMonitor drift)
{
    private readonly Scratch<double> _peaks = new();
    private readonly Point _zeroed = new();
    private bool _isWanted;
    private double _retryBelow;
    private int _retryAt;

    /// <summary>Whether the last step was short, and left some variables dwindling.</summary>
    public bool IsDue { get; private set; }

    /// <param name="isWanted">Whether the residual is relative to the variables' sizes. No other minds small ones.</param>
    public void Begin(bool isWanted)
    {
        (_isWanted, _retryBelow, _retryAt, IsDue) = (isWanted, double.PositiveInfinity, 0, false);
        if (isWanted)
        {
            VectorKernels.Copy(iterates.Current.X, _peaks.Resize(problem.Space.Length));
            _zeroed.Resize(problem.Space.Length);
        }
    }

    /// <param name="isDying">Whether f is dying away, so that steps will take long to get really short.</param>
    public void NoteStep(bool isDying)
    {
        if (!_isWanted || iterates.Previous is not Point previous)
        {
            return;
        }

        ReadOnlySpan<double> x = iterates.Current.X;
        SensitivityKernels.RaisePeaks(x, _peaks.Span);
        bool isTime = iterates.LastMove.Step.Length < Math.Min(_retryBelow, NearZero * drift.Peak)
            || (isDying && problem.Budget.Iterations >= _retryAt);
        IsDue = isTime
            && problem.Space.ZeroDwindling(
                problem.Box, previous.X, x, _peaks.Span, (DwindledShare, DwindledSteps), _zeroed.X) > 0;
    }

    /// <summary>The point with those variables at 0, if neither f nor its gradient is larger there.</summary>
    public Point? Try()
    {
        (Point point, int steps) = (iterates.Current, problem.Budget.Iterations);
        (_retryBelow, _retryAt, IsDue) = (ZeroRetry * iterates.LastMove.Step.Length, steps + (steps / PatienceShare), false);
        return problem.TryEvaluate(_zeroed, point) && _zeroed.IsFinite
            && _zeroed.Value <= point.Value && _zeroed.ProjectedNorm <= point.ProjectedNorm
            ? _zeroed
            : null;
    }
}
