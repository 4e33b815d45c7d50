using LargeScale.Kernels;

namespace LargeScale.Frameworks;

/// <summary>Notices a solve that is running off to infinity.</summary>
internal sealed class DriftMonitor(SolveState state, Face face)
{
    /// <summary>Beyond this, squares come close to overflowing.</summary>
    private const double Infinity = 1e100;

    /// <summary>Less curvature than this share of the diagonal's cannot be told from none.</summary>
    private const double LeastCurvature = 1e-13;

    private double _startSize;
    private double _startValue;
    private double _startNorm;
    private double _leastNorm;
    private double _decrease;
    private double _nextLook;

    /// <summary>Whether x has gone as far towards infinity as doubles can follow it.</summary>
    public bool HasLeftRange => HasRunAway(state.Current) && Size > 2 * _startSize;

    private double Size => state.Current.Arrival.Size;

    public static bool HasRunAway(Point point) => point.Arrival.Size > Infinity;

    public void Begin()
    {
        (_startSize, _startValue, _startNorm) = (Size, state.Current.Value, state.Current.ProjectedNorm);
        (_leastNorm, _decrease, _nextLook) = (double.MaxValue, 0, 0);
    }

    public void NoteStep()
    {
        _leastNorm = Math.Min(_leastNorm, state.Current.ProjectedNorm);
        _decrease -= state.LastMove.Change;
        _nextLook = _nextLook > 0 ? _nextLook : 1e7 * Size;
    }

    /// <summary>
    /// Whether x has grown by this factor and f has fallen about as the gentlest slope so far would have it. On the way
    /// to a distant minimiser the slope fades instead.
    /// </summary>
    public bool IsOnEndlessSlope(double growth) => Size > growth * Math.Max(1, _startSize) && Explains(_leastNorm);

    /// <param name="isLastChance">Whether no step helps any more, so that x has gone as far as rounding lets it.</param>
    public bool IsUnbounded(bool isLastChance)
    {
        if (state.Objective is LeastSquaresObjective || state.Current.Value >= -Math.Abs(_startValue))
        {
            return false;
        }

        if (state.Objective is QuadraticObjective && (isLastChance || Size > _nextLook))
        {
            _nextLook = 2 * Size;
            if (FollowsNullVector())
            {
                return true;
            }
        }

        return HasLeftRange ? Explains(state.Current.ProjectedNorm) : isLastChance && IsOnEndlessSlope(1e9) && HasOpenRoad();
    }

    /// <summary>
    /// A convex quadratic that is still falling after a move p has fallen by at least ½pᵀQp. Far less than ½Σ Qᵢᵢpᵢ² thus
    /// shows that Qp = 0 to rounding. If the gradient has not vanished either, f falls along p for ever.
    /// </summary>
    private bool FollowsNullVector()
    {
        ReadOnlySpan<double> x = state.Current.X, scales = face.Scales;
        Box box = state.Box;
        double energy = 0;
        for (int i = 0; i < x.Length; i++)
        {
            energy += IsOpenBeyond(box, i, x[i]) ? x[i] / scales[i] * x[i] : 0;
        }

        return Size > 1e3 * _startSize && _leastNorm > 1e-9 * _startNorm && _decrease < LeastCurvature * energy && HasOpenRoad();
    }

    private bool Explains(double slope) => slope * Size * Math.Sqrt(state.Dimension) > 1e-3 * _decrease;

    private static bool IsOpenBeyond(in Box box, int i, double x) => Math.Abs(x < 0 ? box.Lower[i] : box.Upper[i]) > Infinity;

    /// <summary>Whether no bound lies ahead of the variables that have gone far.</summary>
    private bool HasOpenRoad()
    {
        ReadOnlySpan<double> x = state.Current.X;
        for (int i = 0; i < x.Length; i++)
        {
            if (Math.Abs(x[i]) > 1e-3 * Size && !IsOpenBeyond(state.Box, i, x[i]))
            {
                return false;
            }
        }

        return true;
    }
}
