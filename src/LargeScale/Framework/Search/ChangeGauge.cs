using LargeScale.Kernels;
using LargeScale.Problems;
using static LargeScale.Frameworks.SearchConstants;

namespace LargeScale.Frameworks;

/// <summary>
/// Measures f(trial) − f(x). Near a solution the difference of two values is rounding noise long before the gradient is,
/// so there the mean of the two end slopes stands in for it, as in Hager and Zhang's approximate Wolfe conditions.
/// </summary>
/// <remarks>
/// When the values reject a step that the slopes accept, backtracking shows why. The gap between the two falls as the
/// step cubed if f is merely curved, in proportion to the step if the gradient is wrong, and not at all if f is noisy.
/// </remarks>
internal sealed class ChangeGauge(Problem problem, Iterates iterates)
{
    private double _largestValue;
    private double _observedNoise;
    private double _valueAtObservation;
    private Dispute _dispute;

    /// <summary>Whether the current search has met a wrong gradient, or ground on which f is not finite.</summary>
    public bool HasMetFault { get; private set; }

    /// <summary>Whether a trial has had the value −∞.</summary>
    public bool HasMetMinusInfinity { get; private set; }

    /// <summary>How many points the searches have evaluated.</summary>
    public long Trials { get; private set; }

    /// <summary>A change in f no larger than this may be rounding.</summary>
    public double Noise => Math.Max(ObservedNoise, Math.Max(LeastNoise, NoiseMargin * problem.RelativeNoise * Size));

    /// <summary>Whether f has shown far more noise than doubles account for.</summary>
    public bool IsNoisy => Noise > Noisy * LeastNoise && Size > Noise;

    private double Size => Math.Abs(iterates.Current.Value);

    private double LeastNoise => Rounding * Math.Sqrt(problem.Space.Dimension) * Size;

    /// <summary>It is taken to fall with f.</summary>
    private double ObservedNoise => Size < _valueAtObservation ? Size / _valueAtObservation * _observedNoise : _observedNoise;

    public void Begin() => (_largestValue, _observedNoise, HasMetMinusInfinity, Trials) = (0, 0, false, 0);

    public void BeginSearch()
    {
        (_dispute, HasMetFault) = (default, false);
        _largestValue = Math.Max(_largestValue, Size);
    }

    /// <summary>Evaluates the trial point. Null means that the search must end.</summary>
    public Move? Measure(double lambda, in Step step)
    {
        Point trial = iterates.Trial;
        if (!problem.TryEvaluate(trial, iterates.Current) || (HasMetMinusInfinity |= double.IsNegativeInfinity(trial.Value)))
        {
            return null;
        }

        Trials++;
        double endSlope = trial.Arrival.Slope, bySlopes = (step.Slope + endSlope) / 2;
        double? change = !trial.IsFinite ? double.NaN
            : problem.Offers.Quadratic ? bySlopes
            : problem.Offers.ExactChange ? problem.ExactChange(iterates.Current, trial)
            : Reconcile(trial.Value - iterates.Current.Value, bySlopes, step.Slope);
        HasMetFault |= !trial.IsFinite || (change is null && problem.Offers.Gradient);
        return change is double known ? new Move(lambda, step, known, endSlope) : null;
    }

    /// <summary>The change to believe, or null if the gradient does not belong to f.</summary>
    private double? Reconcile(double byValues, double bySlopes, double slope)
    {
        double gap = Math.Abs(byValues - bySlopes);
        if (gap <= Noise)
        {
            // A gap that vanishes, without having shrunk with the step, was noise.
            return _dispute.ProportionalGaps > 0 ? null : PutDownToNoise(_dispute.Gap, bySlopes);
        }

        if (IsNoisy && gap > -slope && gap <= Math.Min(NoiseRatio * Noise, LoudestNoise * Size))
        {
            // The first noise to be seen is seldom the loudest.
            return PutDownToNoise(gap, bySlopes);
        }

        // On a step that is far too long the slopes mean nothing either. They are in dispute only where they nearly agree.
        double bend = Math.Abs((bySlopes / slope) - 1);
        bool isFlat = byValues == 0 && bend < 1;
        if (byValues <= Gamma * slope || !(bend < NearlyStraight || isFlat))
        {
            _dispute = default;
            return byValues;
        }

        double lastGap = _dispute.ProportionalGaps > 0 ? 0 : _dispute.Gap;
        _dispute = _dispute.Add(gap, gap / -slope);
        if ((_dispute.IsNoise || isFlat) && gap <= LoudestNoise * _largestValue)
        {
            return PutDownToNoise(Math.Max(gap, lastGap), bySlopes);
        }

        return _dispute.ProportionalGaps < ProportionalGapsOfFault ? byValues : null;
    }

    private double PutDownToNoise(double gap, double bySlopes)
    {
        if (NoiseMargin * gap > Noise && gap <= LoudestNoise * _largestValue)
        {
            (_observedNoise, _valueAtObservation) = (NoiseMargin * gap, Size);
        }

        _dispute = default;
        return bySlopes;
    }

    /// <summary>An unbroken run of ever shorter trials that the values reject and the slopes accept.</summary>
    /// <param name="Gap">The last gap.</param>
    /// <param name="Ratio">The last gap over the decrease that the slope promised.</param>
    /// <param name="ProportionalGaps">How many times running the gap has kept its proportion to the step.</param>
    /// <param name="SteadyGaps">How many times running it has kept its size.</param>
    private readonly record struct Dispute(double Gap, double Ratio, int ProportionalGaps, int SteadyGaps)
    {
        public bool IsNoise => SteadyGaps >= SteadyGapsOfNoise && Ratio > NoiseRatio;

        public Dispute Add(double gap, double ratio) => new(
            gap,
            ratio,
            Math.Abs(ratio - Ratio) < ProportionalWithin * ratio ? ProportionalGaps + 1 : 0,
            Gap > 0 && gap > SteadyShare * Gap && ratio > SteadyGrowth * Ratio ? SteadyGaps + 1 : 0);
    }
}
