using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Frameworks;

/// <summary>
/// Measures f(trial) − f(x). Near a solution the difference of two values is rounding noise long before the gradient is,
/// so there the mean of the two end slopes stands in for it, as in Hager and Zhang's approximate Wolfe conditions.
/// </summary>
/// <remarks>
/// When the values reject a step that the slopes accept, backtracking shows why. The gap between the two falls as the
/// step cubed if f is merely curved, in proportion to the step if the gradient is wrong, and not at all if f is noisy.
/// </remarks>
internal sealed class ChangeGauge(SolveState state)
{
    /// <summary>A gap is never put down to noise if it exceeds this share of the largest value that f has had.</summary>
    private const double LoudestNoise = 1e-4;

    private double _largestValue;
    private double _observedNoise;
    private double _valueAtObservation;
    private Dispute _dispute;

    /// <summary>Whether the current search has met a wrong gradient, or ground on which f is not finite.</summary>
    public bool HasMetFault { get; private set; }

    /// <summary>A change in f no larger than this may be rounding. Noise that was observed is taken to fall with f.</summary>
    public double Noise
    {
        get
        {
            double size = Math.Abs(state.Current.Value), fall = size < _valueAtObservation ? size / _valueAtObservation : 1;
            return Math.Max(fall * _observedNoise, 2e-15 * Math.Sqrt(state.Dimension) * size);
        }
    }

    public void Begin() => (_largestValue, _observedNoise) = (0, 0);

    public void BeginSearch()
    {
        (_dispute, HasMetFault) = (default, false);
        _largestValue = Math.Max(_largestValue, Math.Abs(state.Current.Value));
    }

    /// <summary>Evaluates the trial point. Null means that the search must end.</summary>
    public Move? Measure(double lambda, in Step step)
    {
        Point trial = state.Trial;
        if (!state.TryEvaluate(trial))
        {
            return null;
        }

        if (double.IsNegativeInfinity(trial.Value))
        {
            state.Budget.Stop(SolveStatus.Unbounded);
            return null;
        }

        HasMetFault |= !trial.IsFinite;
        double endSlope = trial.Arrival.Slope, bySlopes = (step.Slope + endSlope) / 2;
        double? change = !trial.IsFinite ? double.NaN : state.Objective switch
        {
            IQuadratic => bySlopes,
            IExactChange exact => exact.Change(state.Current.X, trial.X),
            _ => Reconcile(trial.Value - state.Current.Value, bySlopes, step.Slope),
        };
        HasMetFault |= change is null && state.Objective is not DifferencedObjective;
        return change is double known ? new Move(lambda, step, known, endSlope) : null;
    }

    /// <summary>The change to believe, or null if the gradient does not belong to f.</summary>
    private double? Reconcile(double byValues, double bySlopes, double slope)
    {
        double gap = Math.Abs(byValues - bySlopes);
        if (gap <= Noise)
        {
            return _dispute.ProportionalGaps > 0 ? null : bySlopes;
        }

        // On a step that is far too long the slopes mean nothing either. They are in dispute only where they nearly agree.
        double bend = Math.Abs((bySlopes / slope) - 1);
        bool isFlat = byValues == 0 && bend < 1;
        if (byValues <= Move.Gamma * slope || !(bend < 0.25 || isFlat))
        {
            _dispute = default;
            return byValues;
        }

        _dispute = _dispute.Add(gap, gap / -slope);
        if ((_dispute.IsNoise || isFlat) && gap <= LoudestNoise * _largestValue)
        {
            (_observedNoise, _valueAtObservation, _dispute) = (4 * gap, Math.Abs(state.Current.Value), default);
            return bySlopes;
        }

        return _dispute.ProportionalGaps < 6 ? byValues : null;
    }

    /// <summary>An unbroken run of ever shorter trials that the values reject and the slopes accept.</summary>
    /// <param name="Gap">The last gap.</param>
    /// <param name="Ratio">The last gap over the decrease that the slope promised.</param>
    /// <param name="ProportionalGaps">How many times running the gap has kept its proportion to the step.</param>
    /// <param name="SteadyGaps">How many times running it has kept its size.</param>
    private readonly record struct Dispute(double Gap, double Ratio, int ProportionalGaps, int SteadyGaps)
    {
        public bool IsNoise => SteadyGaps >= 2 && Ratio > 100;

        public Dispute Add(double gap, double ratio) => new(
            gap,
            ratio,
            Math.Abs(ratio - Ratio) < 0.1 * ratio ? ProportionalGaps + 1 : 0,
            Gap > 0 && gap > 0.1 * Gap && ratio > 1.5 * Ratio ? SteadyGaps + 1 : 0);
    }
}
