using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Frameworks;

/// <summary>The paper's "optimal at xₖ", for each <see cref="ToleranceScale"/>.</summary>
internal sealed class StoppingTest(SolveState state, StallMonitor monitor)
{
    private readonly Sensitivity _sensitivity = new(state);
    private ToleranceScale _scale;
    private double _tolerance;
    private double _referenceNorm;

    /// <summary>The residual at the point last tested.</summary>
    public double Residual { get; private set; }

    /// <summary>A ‖pg‖ that would pass, so that no Newton system is solved far beyond it. 0 if none is known.</summary>
    public double SufficientNorm
    {
        get
        {
            double relative = _tolerance * state.Current.ProjectedNorm / Residual;
            bool isKnown = _scale != ToleranceScale.Sensitivity && double.IsFinite(relative);
            return Math.Max(state.Options.AbsoluteTolerance, isKnown ? relative : 0);
        }
    }

    public void Begin()
    {
        _scale = state.Options.ToleranceScale != ToleranceScale.Automatic ? state.Options.ToleranceScale
            : state.Objective is IQuadratic ? ToleranceScale.Origin
            : state.Options.Tolerance == 0 ? ToleranceScale.Start
            : ToleranceScale.Sensitivity;
        _tolerance = state.Options.Tolerance
            ?? (_scale != ToleranceScale.Sensitivity ? 1e-6 : state.Objective is DifferencedObjective ? 1e-7 : 1e-9);
        _referenceNorm = _scale == ToleranceScale.Origin ? NormAtOrigin() : state.Current.ProjectedNorm;
        if (_scale == ToleranceScale.Sensitivity)
        {
            _sensitivity.Begin();
        }
    }

    /// <summary>Marks the residual as unknown, for a start at which it cannot be computed.</summary>
    public void Skip() => Residual = double.NaN;

    /// <param name="isLastChance">Whether the solve ends here anyway, so that no evaluation is worth saving.</param>
    public bool Holds(bool isLastChance)
    {
        double norm = state.Current.ProjectedNorm;
        if (norm != 0 && _scale == ToleranceScale.Sensitivity)
        {
            return HoldsAgainstSensitivity(isLastChance) || norm <= state.Options.AbsoluteTolerance;
        }

        Residual = norm == 0 ? 0 : norm / _referenceNorm;
        return Residual <= _tolerance || norm <= state.Options.AbsoluteTolerance;
    }

    /// <summary>‖pg(P(0))‖, or NaN if the budget cannot pay for it.</summary>
    private double NormAtOrigin()
    {
        Point origin = state.Spare;
        if (StepKernels.IsNearestOrigin(state.Box, state.Current.X))
        {
            return state.Current.ProjectedNorm;
        }

        origin.X.Clear();
        StepKernels.Project(state.Box, origin.X, origin.X);
        if (!state.TryEvaluate(origin))
        {
            return double.NaN;
        }

        if (!origin.IsFinite)
        {
            throw new ArgumentException("The tolerance is relative to the gradient at P(0), which is not finite.");
        }

        // A zero scale asks for an exactly stationary point, and P(0) is one.
        if (origin.ProjectedNorm == 0 && origin.Value <= state.Current.Value)
        {
            state.RestartAtSpare();
        }

        return origin.ProjectedNorm;
    }

    /// <summary>A measurement costs evaluations, so it is made only when cheaper signs say that the test may hold.</summary>
    private bool HoldsAgainstSensitivity(bool isLastChance)
    {
        int iteration = state.Budget.Iterations, measuredAt = _sensitivity.MeasuredAt;
        double estimate = EstimateFromLastMove();
        Residual = measuredAt < 0 ? estimate : _sensitivity.Residual();
        bool isPromising = Residual <= _tolerance || (estimate <= _tolerance && iteration > measuredAt + (measuredAt / 8) + 2);
        bool isOverdue = iteration > (2 * measuredAt) + 100;

        // Far out on an endless slope every gradient is small beside |H||x|.
        bool isCredible = isLastChance ? !monitor.HasDrifted(1e12) : !monitor.HasDrifted(1e3) && (isPromising || isOverdue);
        if (!isCredible || state.Current.ProjectedNorm <= state.Options.AbsoluteTolerance)
        {
            return false;
        }

        if (measuredAt != iteration && state.Budget.Ending is null)
        {
            _sensitivity.Measure(_tolerance);
        }

        bool isMeasuredHere = _sensitivity.MeasuredAt == iteration;
        Residual = isMeasuredHere ? _sensitivity.Residual() : Residual;
        return isMeasuredHere && Residual <= _tolerance;
    }

    /// <summary>The residual if the Hessian were the multiple of I that the last move suggests.</summary>
    private double EstimateFromLastMove()
    {
        Point point = state.Current;
        if (state.Previous is not Point previous)
        {
            return state.Budget.Iterations == 0 ? 1 : Residual;
        }

        double curvature = StepKernels.GradientChange(state.Box, point.X, previous.Gradient, point.Gradient) / state.LastMove.Step.Length;
        double size = Math.Max(point.Arrival.Size, _sensitivity.LeastSize) * Math.Sqrt(state.Dimension);
        return Math.Min(1, point.ProjectedNorm / (curvature * size));
    }
}
