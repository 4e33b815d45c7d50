using LargeScale.Problems;
using static LargeScale.Frameworks.EndingConstants;

namespace LargeScale.Frameworks;

/// <summary>
/// Estimates the residual against the <see cref="Sensitivity"/> for free, and says when to pay for measuring it.
/// </summary>
internal sealed class SensitivitySchedule(Problem problem, Iterates iterates, ChangeGauge gauge, DriftMonitor drift)
{
    private int _measuredAt;
    private int _failures;
    private long _trialsThen;
    private double _residualPerNorm;

    public double Estimate => double.IsFinite(_residualPerNorm) ? _residualPerNorm * iterates.Current.ProjectedNorm : ByLastMove;

    /// <summary>Whether the searches have had to work hard since the last measurement, as they do in the wrong scales.</summary>
    public bool IsLabouring =>
        gauge.Trials - _trialsThen > Math.Max(
            LabouredWindow * (1 + _failures), LabouredTrials * (problem.Budget.Iterations - _measuredAt));

    /// <summary>The residual if the Hessian were the multiple of I that the last move suggests.</summary>
    private double ByLastMove
    {
        get
        {
            (Point point, Move move) = (iterates.Current, iterates.LastMove);
            double curvature = Math.Abs(move.EndSlope - move.Step.Slope) / move.Step.Length / move.Step.Length;
            double size = Math.Max(point.Arrival.Size, SizeOfZero * Math.Min(1, drift.Peak)) * Math.Sqrt(problem.Space.Dimension);
            return curvature > 0 ? Math.Min(1, point.ProjectedNorm / (curvature * size)) : 1;
        }
    }

    public void Restart() =>
        (_measuredAt, _trialsThen, _failures, _residualPerNorm) =
            (problem.Budget.Iterations, gauge.Trials, 0, double.PositiveInfinity);

    public void Note(double residual)
    {
        (_measuredAt, _trialsThen) = (problem.Budget.Iterations, gauge.Trials);
        (_residualPerNorm, _failures) = (residual / iterates.Current.ProjectedNorm, _failures + 1);
    }

    /// <summary>
    /// Either estimate can be far out, so the wait after a measurement that failed grows with the length of the solve.
    /// </summary>
    public bool IsDue(double goal, bool hasSettled)
    {
        int wait = problem.Budget.Iterations - _measuredAt, length = _failures > 0 ? _measuredAt : 0;
        return (Estimate <= goal && wait > length / WaitAfterMeasured)
            || (ByLastMove <= goal && wait > _failures + (length / WaitAfterGuessed))
            || (hasSettled && wait > Patience + (length / WaitRegardless));
    }
}
