using LargeScale.Kernels;

namespace LargeScale.Frameworks;

/// <summary>Notices a solve that is running off to infinity.</summary>
internal sealed class DriftMonitor(SolveState state, Face face)
{
    /// <summary>Beyond this, squares come close to overflowing.</summary>
    private const double Infinity = 1e100;

    private readonly NullDirectionTest _nullDirection = new(state, face);
    private double _startSize;
    private double _startValue;
    private double _startNorm;
    private double _leastNorm;
    private double _decrease;

    /// <summary>Whether x has gone as far towards infinity as doubles can follow it.</summary>
    public bool HasLeftRange => HasRunAway(state.Current) && Size > 2 * _startSize;

    private double Size => state.Current.Arrival.Size;

    public static bool HasRunAway(Point point) => point.Arrival.Size > Infinity;

    public void Begin()
    {
        (_startSize, _startValue, _startNorm) = (Size, state.Current.Value, state.Current.ProjectedNorm);
        (_leastNorm, _decrease) = (double.MaxValue, 0);
        _nullDirection.Begin();
    }

    public void NoteStep()
    {
        _leastNorm = Math.Min(_leastNorm, state.Current.ProjectedNorm);
        _decrease -= state.LastMove.Change;
    }

    /// <summary>
    /// Whether x has grown by this factor and f has fallen about as the gentlest slope so far would have it. On the way
    /// to a distant minimiser the slope fades instead.
    /// </summary>
    public bool IsOnEndlessSlope(double growth) => Size > growth * Math.Max(1, _startSize) && ExplainsDecrease(_leastNorm);

    /// <param name="isLastChance">Whether x has gone as far as rounding lets it.</param>
    public bool IsUnbounded(bool isLastChance)
    {
        bool hasPlunged = state.Current.Value < -Math.Abs(_startValue);
        return HasLeftRange ? hasPlunged && ExplainsDecrease(state.Current.ProjectedNorm)
            : state.Objective is QuadraticObjective ? _nullDirection.Holds(_startNorm, isLastChance) && HasOpenRoad()
            : isLastChance && hasPlunged && IsOnEndlessSlope(growth: 1e9) && HasOpenRoad();
    }

    private bool ExplainsDecrease(double slope) => slope * Size * Math.Sqrt(state.Dimension) > 1e-3 * _decrease;

    /// <summary>Whether no bound lies ahead of the variables that have gone far.</summary>
    private bool HasOpenRoad()
    {
        ReadOnlySpan<double> x = state.Current.X;
        Box box = state.Box;
        for (int i = 0; i < x.Length; i++)
        {
            if (Math.Abs(x[i]) > 1e-3 * Size && Math.Abs(x[i] < 0 ? box.Lower[i] : box.Upper[i]) <= Infinity)
            {
                return false;
            }
        }

        return true;
    }
}
