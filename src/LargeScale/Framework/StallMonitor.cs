namespace LargeScale.Frameworks;

/// <summary>Notices a solve that will never converge: one that runs off to infinity, or only stirs rounding errors.</summary>
internal sealed class StallMonitor(SolveState state, ChangeGauge gauge)
{
    /// <summary>The least number of fruitless steps that counts as a stall. A long solve is given more.</summary>
    private const int LeastPatience = 30;

    /// <summary>Beyond this, squares come close to overflowing.</summary>
    private const double Infinity = 1e100;

    private double _startSize;
    private double _startNorm;
    private double _bestValue;
    private double _bestNorm;
    private int _lastProgress;

    public bool HasStalled => state.Budget.Iterations - _lastProgress > LeastPatience + (_lastProgress / 4);

    public static bool HasRunAway(Point point) => point.Arrival.Size > Infinity;

    public void Begin()
    {
        Point start = state.Current;
        (_startSize, _startNorm) = (Math.Max(1, start.Arrival.Size), start.ProjectedNorm);
        (_bestValue, _bestNorm, _lastProgress) = (start.Value, start.ProjectedNorm, 0);
    }

    public void NoteStep()
    {
        Point point = state.Current;
        if (point.Value < _bestValue - gauge.Noise)
        {
            (_bestValue, _lastProgress) = (point.Value, state.Budget.Iterations);
        }

        if (point.ProjectedNorm < 0.9 * _bestNorm)
        {
            (_bestNorm, _lastProgress) = (point.ProjectedNorm, state.Budget.Iterations);
        }
    }

    /// <summary>Whether x has grown by this factor while the gradient has hardly fallen, as on an endless slope.</summary>
    public bool HasDrifted(double factor) => state.Current.Arrival.Size > factor * _startSize && _bestNorm > 1e-3 * _startNorm;

    /// <summary>Whether the iterate has gone as far towards infinity as doubles can follow it.</summary>
    public bool IsUnbounded => HasRunAway(state.Current) && state.Current.Arrival.Size > 2 * _startSize;
}
