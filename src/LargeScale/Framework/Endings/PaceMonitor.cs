using LargeScale.Problems;
using static LargeScale.Frameworks.EndingConstants;

namespace LargeScale.Frameworks;

/// <summary>Notices when steps no longer lower f, and when they only stir rounding errors.</summary>
/// <remarks>Nothing here compares with the first value of f, which can be astronomical.</remarks>
internal sealed class PaceMonitor(Problem problem, Iterates iterates, ChangeGauge gauge)
{
    private double _levelShare;
    private double _bestValue;
    private double _bestNorm;
    private double _valueAtDoubling;
    private double _lastDecrease;
    private int _steps;
    private (int Steps, long Trials) _lastProgress;
    private int _levelSteps;
    private int _dyingDoublings;

    /// <summary>The larger of the last two steps' decreases.</summary>
    public double RecentDecrease { get; private set; }

    public bool IsDying => _dyingDoublings >= DyingDoublings && _steps >= DyingSteps;

    public bool HasSettled => _levelSteps >= LevelSteps || IsDying;

    /// <summary>Whether neither f nor its gradient has fallen for a long time.</summary>
    public bool HasStalled => gauge.IsNoisy
        ? gauge.Trials - _lastProgress.Trials > NoisyPatience + (_lastProgress.Steps / PatienceShare / PatienceShare)
        : _steps - _lastProgress.Steps > (IsStillMoving ? ValleyPatience : Patience) + (_lastProgress.Steps / PatienceShare);

    private (int Steps, long Trials) Now => (_steps, gauge.Trials);

    private bool IsStillMoving => iterates.LastMove.Step.Length > VisibleStep * iterates.Current.Arrival.Size;

    /// <param name="levelShare">A decrease below this share of f counts as none, even if it is above the noise.</param>
    public void Begin(double levelShare)
    {
        (_levelShare, _steps, _dyingDoublings, _valueAtDoubling) = (levelShare, 0, 0, 0);
        Restart();
    }

    /// <summary>Gives a fresh start its full chance.</summary>
    public void Restart()
    {
        (_bestValue, _bestNorm, _lastProgress) = (iterates.Current.Value, iterates.Current.ProjectedNorm, Now);
        (_levelSteps, _lastDecrease, RecentDecrease) = (0, 0, 0);
    }

    public void NoteStep()
    {
        Point point = iterates.Current;
        double decrease = -iterates.LastMove.Change;
        _steps = problem.Budget.Iterations;
        (RecentDecrease, _lastDecrease) = (Math.Max(decrease, _lastDecrease), decrease);
        _levelSteps = decrease <= Math.Max(gauge.Noise, _levelShare * Math.Abs(point.Value)) ? _levelSteps + 1 : 0;
        if (int.IsPow2(_steps))
        {
            _dyingDoublings = point.Value > 0 && DyingFactor * point.Value < _valueAtDoubling ? _dyingDoublings + 1 : 0;
            _valueAtDoubling = point.Value;
        }

        if (point.Value < _bestValue - gauge.Noise)
        {
            (_bestValue, _lastProgress) = (point.Value, Now);
        }

        if (point.ProjectedNorm < NormProgress * _bestNorm)
        {
            (_bestNorm, _lastProgress) = (point.ProjectedNorm, Now);
        }
    }
}
