namespace LargeScale.Frameworks;

/// <summary>Notices when steps no longer lower f, and when they only stir rounding errors.</summary>
internal sealed class StallMonitor(SolveState state, ChangeGauge gauge)
{
    /// <summary>The least number of fruitless steps that counts as a stall. A long solve is given more.</summary>
    private const int LeastPatience = 30;

    private const int LongSolve = 1024;
    private const double Negligible = 1e-15;

    private double _bestValue;
    private double _bestNorm;
    private int _lastProgress;
    private int _levelSteps;
    private double _totalDecrease;
    private double _recentDecrease;

    /// <summary>Whether the last two steps changed f by no more than its rounding.</summary>
    public bool IsLevel => _levelSteps >= 2;

    /// <summary>
    /// Whether the last step added nothing to the decrease so far. Unlike a level f, this also comes where f tends to 0.
    /// </summary>
    public bool HasSettled => -state.LastMove.Change < Negligible * (_totalDecrease + _recentDecrease);

    /// <summary>
    /// Whether the second half of a long solve has added nothing to its decrease, as near a singular minimiser.
    /// </summary>
    public bool IsCrawling { get; private set; }

    /// <summary>Whether neither f nor its gradient has fallen for a long time.</summary>
    public bool HasStalled => state.Budget.Iterations - _lastProgress > Patience + (_lastProgress / 4);

    /// <summary>A large constant in f can hide real progress along a valley. Then x still moves.</summary>
    private int Patience => state.LastMove.Step.Length > 1e-8 * state.Current.Arrival.Size ? 20 * LeastPatience : LeastPatience;

    public void Begin()
    {
        (_bestValue, _bestNorm, _lastProgress) = (state.Current.Value, state.Current.ProjectedNorm, state.Budget.Iterations);
        (_levelSteps, _totalDecrease, _recentDecrease, IsCrawling) = (0, 0, 0, false);
    }

    public void NoteStep()
    {
        Point point = state.Current;
        _levelSteps = -state.LastMove.Change <= gauge.Noise ? _levelSteps + 1 : 0;
        _recentDecrease -= state.LastMove.Change;
        if (int.IsPow2(state.Budget.Iterations))
        {
            IsCrawling = state.Budget.Iterations >= LongSolve && _recentDecrease < Negligible * _totalDecrease;
            (_totalDecrease, _recentDecrease) = (_totalDecrease + _recentDecrease, 0);
        }

        if (point.Value < _bestValue - gauge.Noise)
        {
            (_bestValue, _lastProgress) = (point.Value, state.Budget.Iterations);
        }

        if (point.ProjectedNorm < 0.9 * _bestNorm)
        {
            (_bestNorm, _lastProgress) = (point.ProjectedNorm, state.Budget.Iterations);
        }
    }
}
