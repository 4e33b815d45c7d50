using LargeScale.Kernels;
using LargeScale.Problems;
using static LargeScale.Frameworks.EndingConstants;

namespace LargeScale.Frameworks;

/// <summary>Gathers the evidence on the current point. It moves nothing and ends nothing.</summary>
internal sealed class Examiner
{
    private readonly Problem _problem;
    private readonly Iterates _iterates;
    private readonly ChangeGauge _gauge;
    private readonly DriftMonitor _drift;
    private readonly PaceMonitor _pace;
    private readonly FixedScale _fixed;
    private readonly Sensitivity _sensitivity;
    private readonly SensitivitySchedule _schedule;
    private readonly ZeroTrial _zero;
    private readonly SaddleEscape _escape;
    private bool _isBySensitivity;
    private (long Stamp, Pace Pace, BackwardError Error) _measured;
    private long _exploredAt;
    private double _valueAtRescale;
    private bool _hasUnevenStart;

    public Examiner(Problem problem, Iterates iterates, Face face, ChangeGauge gauge)
    {
        (_problem, _iterates, _gauge) = (problem, iterates, gauge);
        _drift = new DriftMonitor(problem, iterates, new NullDirectionTest(problem, iterates, face));
        _pace = new PaceMonitor(problem, iterates, gauge);
        _fixed = new FixedScale(problem, iterates, face);
        _sensitivity = new Sensitivity(problem, iterates, face, gauge, _drift);
        _schedule = new SensitivitySchedule(problem, iterates, gauge, _drift);
        _zero = new ZeroTrial(problem, iterates, _drift);
        _escape = new SaddleEscape(problem, iterates, face, gauge, _drift);
    }

    public Goals Goals { get; private set; }

    /// <summary>What was last gathered.</summary>
    public Evidence Evidence { get; private set; }

    /// <summary>A ‖pg‖ that would pass, so that no subproblem is solved far beyond it. 0 if none is known.</summary>
    public double SufficientNorm
    {
        get
        {
            double relative = Goals.Tolerance * Evidence.Norm / Evidence.Residual;
            bool isKnown = !_isBySensitivity && double.IsFinite(relative) && Evidence.Residual > Goals.Tolerance;
            return Math.Max(Goals.Absolute, isKnown ? relative : 0);
        }
    }

    /// <summary>Chooses the scale of the residual. Returns P(0) if that turns out to be the answer.</summary>
    public Point? Begin(ToleranceScale scale)
    {
        if (scale != ToleranceScale.Sensitivity)
        {
            _fixed.Begin(isAtOrigin: scale == ToleranceScale.Origin);
        }

        _isBySensitivity = scale == ToleranceScale.Sensitivity || _fixed.IsZero;
        Goals = Goals.For(_isBySensitivity ? ToleranceScale.Sensitivity : scale, _problem.Options, _problem.Offers);
        _valueAtRescale = double.PositiveInfinity;
        _hasUnevenStart = !_problem.Offers.Diagonal && _problem.Space.Unevenness(_iterates.Current.X) > MixedUnits;
        _drift.Begin();
        _pace.Begin(levelShare: Goals.Falling);
        _sensitivity.Begin();
        _schedule.Restart();
        _zero.Begin(_isBySensitivity);
        _escape.Begin();
        return scale == ToleranceScale.Origin && _fixed.IsZero && _problem.Hessian.IsConvex ? _fixed.Origin : null;
    }

    public void NoteStep()
    {
        _pace.NoteStep();
        _drift.Note(_iterates.LastMove.Change);
        _zero.NoteStep(_pace.IsDying);
    }

    /// <summary>Notes that the solve starts afresh from the current point, which is so much higher than the last.</summary>
    public void NoteRestart(double change)
    {
        _pace.Restart();
        _schedule.Restart();
        _drift.Note(change);
        _measured = default;
    }

    /// <param name="isStuck">Whether the last attempt at a step found none.</param>
    /// <param name="hasMetFault">See <see cref="Evidence.HasMetFault"/>.</param>
    public Evidence Gather(bool isStuck, bool hasMetFault)
    {
        Point point = _iterates.Current;
        Pace pace = isStuck || _pace.HasStalled || _drift.HasLeftRange ? Pace.Stuck
            : _isBySensitivity && _drift.IsRunningOff ? Pace.RunningOff
            : _pace.HasSettled ? Pace.Settled
            : Pace.Falling;
        bool isMeasured = _measured.Stamp == point.Stamp && _measured.Pace == pace;
        bool needsSensitivity = _isBySensitivity && point.ProjectedNorm > Goals.Absolute;
        bool mayRescale = !_problem.Offers.Diagonal && point.Value < _valueAtRescale - _gauge.Noise;
        bool isPromising = isMeasured && _measured.Error.Promise > _gauge.Noise;
        double residual = point.ProjectedNorm == 0 ? 0
            : !_isBySensitivity ? _fixed.Residual
            : isMeasured ? _measured.Error.Residual
            : _schedule.Estimate;
        return Evidence = new Evidence
        {
            Pace = pace,
            Norm = point.ProjectedNorm,
            Residual = residual,
            Scaled = !_isBySensitivity && residual <= Goals.Tolerance ? _fixed.ScaledResidual : double.NaN,
            IsExact = isMeasured || !needsSensitivity,
            IsMeasurementDue = !isMeasured && point.ProjectedNorm > Goals.Absolute
                && ((needsSensitivity && (pace == Pace.Stuck || _schedule.IsDue(Goals.At(pace), pace == Pace.Settled)))
                    || (mayRescale && _schedule.IsLabouring)),
            IsDwindling = _zero.IsDue,
            MayRescale = mayRescale,
            HasStaleScales =
                mayRescale && (_hasUnevenStart || (isPromising && _measured.Error.Promise > StalePromise * _pace.RecentDecrease)),
            IsPromising = isPromising,
            IsExplored = _exploredAt == point.Stamp,
            IsUnbounded = _gauge.HasMetMinusInfinity || _drift.IsUnbounded(isAtEnd: pace == Pace.Stuck),
            LooksEndless = pace == Pace.RunningOff && isMeasured && _drift.IsUnbounded(isAtEnd: true),
            HasMetFault = hasMetFault && !_gauge.IsNoisy,
        };
    }

    /// <summary>Measures the sensitivity. False if the budget has run out.</summary>
    public bool TryMeasure()
    {
        double goal = _isBySensitivity ? Goals.At(Evidence.Pace) : 0;
        if (_sensitivity.Measure(goal, Evidence.Pace == Pace.Stuck) is not BackwardError error)
        {
            return false;
        }

        _measured = (_iterates.Current.Stamp, Evidence.Pace, error);
        _schedule.Note(error.Residual);
        return true;
    }

    /// <inheritdoc cref="Sensitivity.MeasureScales"/>
    public ReadOnlySpan<double> MeasureScales()
    {
        (_valueAtRescale, _hasUnevenStart) = (_iterates.Current.Value, false);
        return _sensitivity.MeasureScales();
    }

    /// <inheritdoc cref="ZeroTrial.Try"/>
    public Point? TryZero() => _zero.Try();

    /// <inheritdoc cref="SaddleEscape.Try"/>
    public Point? Explore()
    {
        _exploredAt = _iterates.Current.Stamp;
        return _escape.Try();
    }
}
