using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Frameworks;

/// <summary>
/// Measures f(trial) − f(x). Near a solution the difference of two values is rounding noise long before the gradient is,
/// so there the mean of the two end slopes stands in for it, as in Hager and Zhang's approximate Wolfe conditions.
/// </summary>
internal sealed class ChangeGauge(SolveState state)
{
    /// <summary>The slopes' error falls as the step cubed, so they cannot honestly mislead this many times running.</summary>
    private const int ConclusiveContradictions = 3;

    /// <summary>Cancellation inside f can cost this share of the largest value that f has had.</summary>
    private const double WorstCancellation = 1e-10;

    private double _largestValue;
    private double _observedNoise;
    private int _contradictions;
    private double _largestContradiction;

    /// <summary>Whether the current search has shown that the gradient does not belong to f.</summary>
    public bool GradientIsRefuted { get; private set; }

    /// <summary>A change in f no larger than this may be rounding.</summary>
    public double Noise => Math.Max(_observedNoise, 2e-15 * Math.Sqrt(state.Dimension) * Math.Abs(state.Current.Value));

    public void Begin() => (_largestValue, _observedNoise) = (0, 0);

    public void BeginSearch()
    {
        (_contradictions, _largestContradiction, GradientIsRefuted) = (0, 0, false);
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

        double endSlope = trial.Arrival.Slope, bySlopes = (step.Slope + endSlope) / 2;
        double change = !trial.IsFinite ? double.NaN : state.Objective switch
        {
            IQuadratic => bySlopes,
            IExactChange exact => exact.Change(state.Current.X, trial.X),
            _ => Reconcile(trial.Value - state.Current.Value, bySlopes, step.Slope),
        };
        return GradientIsRefuted ? null : new Move(lambda, step, change, endSlope);
    }

    private double Reconcile(double byValues, double bySlopes, double slope)
    {
        if (Math.Abs(byValues) <= Noise && Math.Abs(slope) <= 16 * Noise)
        {
            GradientIsRefuted = _contradictions >= ConclusiveContradictions;
            return bySlopes;
        }

        bool slopesAgree = Math.Abs(bySlopes - slope) <= 0.6 * -slope;
        if (byValues <= Move.Gamma * slope || !slopesAgree)
        {
            (_contradictions, _largestContradiction) = (0, 0);
            return byValues;
        }

        _largestContradiction = Math.Max(_largestContradiction, Math.Abs(byValues - bySlopes));
        if (++_contradictions >= ConclusiveContradictions && _largestContradiction <= WorstCancellation * _largestValue)
        {
            _observedNoise = Math.Max(_observedNoise, 4 * _largestContradiction);
            return bySlopes;
        }

        GradientIsRefuted = _contradictions >= 4 * ConclusiveContradictions;
        return byValues;
    }
}
