using LargeScale.Kernels;
using LargeScale.Problems;
using static LargeScale.Frameworks.EndingConstants;

namespace LargeScale.Frameworks;

/// <summary>Notices a solve that is running off to infinity.</summary>
internal sealed class DriftMonitor(Problem problem, Iterates iterates, NullDirectionTest nullDirection)
{
    private double _startSize;
    private double _startValue;
    private double _startNorm;
    private double _leastNorm;
    private double _decrease;
    private double _peak;

    /// <summary>The size of the largest variable so far, or 1 while all have been 0.</summary>
    public double Peak => _peak > 0 ? _peak : 1;

    /// <summary>Whether x has gone as far towards infinity as doubles can follow it.</summary>
    public bool HasLeftRange => Size > SearchConstants.Runaway && Size > 2 * _startSize;

    public bool IsRunningOff => IsOnEndlessSlope(SuspectGrowth);

    private double Size => iterates.Current.Arrival.Size;

    public void Begin()
    {
        (_startSize, _startValue, _startNorm) = (Size, iterates.Current.Value, iterates.Current.ProjectedNorm);
        (_leastNorm, _decrease, _peak) = (double.MaxValue, 0, Size);
        nullDirection.Begin();
    }

    /// <summary>Notes a move to the current point.</summary>
    public void Note(double change)
    {
        _leastNorm = Math.Min(_leastNorm, iterates.Current.ProjectedNorm);
        (_decrease, _peak) = (_decrease - change, Math.Max(_peak, Size));
    }

    /// <param name="isAtEnd">Whether x has gone as far as rounding lets it.</param>
    public bool IsUnbounded(bool isAtEnd)
    {
        // Far out, f may be all cancellation, while its changes are still known from the slopes.
        bool hasPlunged = Math.Min(iterates.Current.Value, _startValue - _decrease) < -Math.Abs(_startValue);
        return HasLeftRange ? hasPlunged && ExplainsDecrease(iterates.Current.ProjectedNorm)
            : problem.Offers.Quadratic ? !problem.IsBoundedBelow && nullDirection.Holds(_startNorm, isAtEnd) && HasOpenRoad()
            : isAtEnd && hasPlunged && IsOnEndlessSlope(EndlessGrowth) && HasOpenRoad();
    }

    /// <summary>
    /// Whether x has grown by this factor and f has fallen about as the gentlest slope so far would have it. On the way
    /// to a distant minimiser the slope fades instead.
    /// </summary>
    private bool IsOnEndlessSlope(double growth) => Size > growth * Math.Max(1, _startSize) && ExplainsDecrease(_leastNorm);

    private bool ExplainsDecrease(double slope) => slope * Size * Math.Sqrt(problem.Space.Dimension) > EndlessShare * _decrease;

    /// <summary>Whether no bound lies ahead of the variables that have gone far.</summary>
    private bool HasOpenRoad() =>
        problem.Space.CountBoundsAhead(problem.Box, iterates.Current.X, FarShare * Size, SearchConstants.Runaway) == 0;
}
