using LargeScale.Problems;
using LargeScale.Steps;

namespace LargeScale.Frameworks;

/// <summary>Dembo and Sahi's two algorithmic frameworks, and the review that follows every step.</summary>
internal sealed class FrameworkLoop
{
    private readonly SolveState _state;
    private readonly StallMonitor _stall;
    private readonly DriftMonitor _drift;
    private readonly Relaxation _relaxation;
    private readonly Stepper _stepper;
    private readonly DirectionSet _directions;

    public FrameworkLoop(SolveState state)
    {
        var gauge = new ChangeGauge(state);
        var face = new Face(state);
        _state = state;
        _stall = new StallMonitor(state, gauge);
        _drift = new DriftMonitor(state, face);
        _relaxation = new Relaxation(state);
        Test = new StoppingTest(state, _stall, _drift);
        _directions = new DirectionSet(state, face, Test);
        _stepper = new Stepper(state, face, gauge, _directions);
    }

    public StoppingTest Test { get; }

    private Budget Budget => _state.Budget;

    private bool IsRunning => Budget.Ending is null;

    /// <summary>Solves from the state's start, and leaves the reason for stopping in its budget.</summary>
    public void Run(in Recipe recipe)
    {
        Start(recipe);
        if (recipe.HasRestrictedSteps)
        {
            RunFramework1();
        }
        else
        {
            RunFramework2();
        }
    }

    /// <summary>Section 3: a relaxing step, then restricted steps until constraints may be relaxed again.</summary>
    private void RunFramework1()
    {
        while (IsRunning)
        {
            bool hasMoved = TakeStep(isRestricted: false);
            _relaxation.BeginFace();
            while (IsRunning && !_relaxation.IsSatisfied() && TakeStep(isRestricted: true))
            {
                _relaxation.NoteRestrictedStep();
                hasMoved = true;
            }

            if (!hasMoved)
            {
                GiveUp();
            }
        }
    }

    /// <summary>Section 5: while not optimal, take a relaxing step to an acceptable point.</summary>
    private void RunFramework2()
    {
        while (IsRunning)
        {
            if (!TakeStep(isRestricted: false))
            {
                GiveUp();
            }
        }
    }

    private void Start(in Recipe recipe)
    {
        _state.EvaluateStart();
        Point start = _state.Current;
        if (!start.IsFinite)
        {
            Test.Skip();
            Budget.Ending = double.IsNaN(start.Value) ? SolveStatus.ValueIsNaN
                : double.IsInfinity(start.Value) ? SolveStatus.ValueIsInfinite
                : SolveStatus.GradientIsNotFinite;
            return;
        }

        if (start.ProjectedNorm == 0 && _state.Options.Tolerance is null && _state.Objective is not IQuadratic)
        {
            SaddleEscape.Try(_state);
        }

        Test.Begin();
        _stall.Begin();
        _drift.Begin();
        if (Test.Holds(isLastChance: false))
        {
            Budget.Ending = SolveStatus.Converged;
        }
        else if (Budget.AllowsStep())
        {
            _stepper.Begin();
            _directions.Begin(recipe);
            _relaxation.Begin(recipe.Rule != RelaxationRule.Automatic ? recipe.Rule : _directions.PreferredRule);
        }
    }

    private bool TakeStep(bool isRestricted)
    {
        if (!_stepper.TryStep(isRestricted))
        {
            return false;
        }

        _stall.NoteStep();
        _drift.NoteStep();
        bool isOptimal = Test.Holds(isLastChance: false);
        bool isWanted = _state.Options.Progress?.Invoke(Describe(isRestricted)) ?? true;
        if (isOptimal)
        {
            Budget.Ending = SolveStatus.Converged;
        }
        else if (!isWanted)
        {
            Budget.Stop(SolveStatus.StoppedByCallback);
        }
        else if (_drift.IsUnbounded(isLastChance: false))
        {
            Budget.Stop(SolveStatus.Unbounded);
        }
        else if (Budget.AllowsStep() && (_stall.HasStalled || _drift.HasLeftRange))
        {
            GiveUp();
        }

        return true;
    }

    /// <summary>No step helps any more. Tries other scales, or names the cause unless the solve has already ended.</summary>
    private void GiveUp()
    {
        if (IsRunning && _stepper.TryRescale())
        {
            _stall.Begin();
        }
        else if (IsRunning)
        {
            Budget.Stop(
                _drift.IsUnbounded(isLastChance: true) ? SolveStatus.Unbounded
                : Test.Holds(isLastChance: true) ? SolveStatus.Converged
                : _stepper.HasMetFault ? SolveStatus.LineSearchFailed
                : SolveStatus.PrecisionLimit);
        }
    }

    private SolverProgress Describe(bool isRestricted) => new()
    {
        Iteration = Budget.Iterations,
        X = _state.Current.X,
        Gradient = _state.Current.Gradient,
        Value = _state.Current.Value,
        Change = _state.LastMove.Change,
        Residual = Test.Residual,
        ProjectedGradientNorm = _state.Current.ProjectedNorm,
        StepLength = _state.LastMove.Lambda,
        IsRestricted = isRestricted,
        Evaluations = Budget.Evaluations,
        HessianProducts = Budget.HessianProducts,
        Elapsed = Budget.Elapsed,
    };
}
