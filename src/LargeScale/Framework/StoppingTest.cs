using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Frameworks;

/// <summary>The paper's "optimal at xₖ", for each <see cref="ToleranceScale"/>.</summary>
internal sealed class StoppingTest(SolveState state, StallMonitor stall, DriftMonitor drift)
{
    public const double DefaultTolerance = 1e-6;

    private readonly SensitivityTest _sensitivity = new(state, stall, drift);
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
        _tolerance = state.Options.Tolerance ?? DefaultTolerance;
        _referenceNorm = _scale == ToleranceScale.Origin ? NormAtOrigin() : state.Current.ProjectedNorm;
        if (_scale == ToleranceScale.Sensitivity)
        {
            _sensitivity.Begin();
        }
    }

    /// <summary>Marks the residual as unknown, for a start at which it cannot be computed.</summary>
    public void Skip() => Residual = double.NaN;

    /// <param name="isLastChance">Whether no step helps any more, so that the solve ends here anyway.</param>
    public bool Holds(bool isLastChance)
    {
        double norm = state.Current.ProjectedNorm;
        if (_scale == ToleranceScale.Sensitivity && norm > state.Options.AbsoluteTolerance)
        {
            bool holds = _sensitivity.Holds(isLastChance);
            Residual = _sensitivity.Residual;
            return holds;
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
}
