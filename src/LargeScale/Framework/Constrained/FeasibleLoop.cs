using LargeScale.Interior;
using LargeScale.Problems;

namespace LargeScale.Frameworks;

/// <summary>
/// Framework #2 for a problem with rows (section 5). Its steps mend the rows until they hold, and keep them from then on.
/// </summary>
internal sealed class FeasibleLoop(IConstrainedProblem problem, Budget budget, SolverOptions options)
{
    /// <summary>The default tolerance, and how far a default solve goes on while steps still help.</summary>
    public const double UsualTolerance = 1e-6, FineTolerance = 1e-9;

    /// <summary>How many steps may bring no progress: short of the tolerance, and beyond it.</summary>
    private const int Patience = 20, PatienceBeyond = 3;

    /// <summary>A measure makes progress by falling to this share of its least so far, and good progress at the second.</summary>
    private const double Progress = 0.9, GoodProgress = 0.5;

    /// <summary>A face's solves are regularised, so it takes this many to be exact.</summary>
    private const int LandingSolves = 3;

    private readonly InteriorPoint _interior = new();
    private readonly double _tolerance = options.Tolerance ?? UsualTolerance;
    private Residuals _last = Residuals.Unknown;
    private double _leastError, _leastGap, _leastPrimal;
    private int _idleSteps;

    /// <summary>The residuals of the answer.</summary>
    public Residuals Kept { get; private set; } = Residuals.Unknown;

    private InteriorStart Start => field ??= new(problem, _interior);

    private double Goal => GoalOf(problem, options.Tolerance);

    private bool HasConverged => Kept.Error <= _tolerance;

    /// <summary>The error at which a solve stops of its own accord.</summary>
    public static double GoalOf(IConstrainedProblem problem, double? tolerance) =>
        tolerance ?? (problem.IsWorthRefining ? FineTolerance : UsualTolerance);

    public static string Describe(IConstrainedProblem problem) => problem.IsOwnModel
        ? "Framework #2: one quadratic program by an interior method"
        : "Framework #2: truncated quadratic programming by an interior method";

    /// <summary>Solves from the problem's iterate, whose model is built. It says why it stopped.</summary>
    public SolveStatus Run()
    {
        TruncatedStep? step = Begin();
        SolveStatus? verdict = Iterate(step);

        // Where the rows leave no interior, keeping to them inflates the multipliers until their rounding hides the solution.
        if (verdict is null && !HasConverged && step is { HasMetFault: false } && Kept.Primal <= _tolerance
            && budget.AllowsStep())
        {
            problem.Expand(_interior.Y, decrease: double.NaN);
            problem.Model.Loosen();
            verdict = Iterate(step = Begin());
        }

        while (verdict is null && HasConverged && !problem.IsConvex && budget.Iterations < options.MaxIterations
            && budget.AllowsWork() && step?.TryLeaveSaddle() == true)
        {
            Forget();
            budget.Iterations++;
            Review(isStart: true);
            verdict = Iterate(step);
        }

        if (verdict is null && budget.Iterations > 0 && budget.AllowsWork() && problem.IsWorthRefining)
        {
            Land(step);
        }

        return HasConverged ? SolveStatus.Converged
            : verdict ?? budget.Ending ?? problem.Diagnose(_interior, isStuck: true) ?? budget.Ending
                ?? (step?.HasMetFault == true ? SolveStatus.LineSearchFailed : SolveStatus.PrecisionLimit);
    }

    private TruncatedStep? Begin()
    {
        Start.Place();
        Forget();
        Review(isStart: true);
        return problem.IsOwnModel ? null : new TruncatedStep(problem, _interior, budget, Start.Distance);
    }

    /// <summary>Progress is measured afresh.</summary>
    private void Forget() =>
        (_leastError, _leastGap, _leastPrimal, _idleSteps) =
            (double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity, 0);

    /// <summary>Steps until the goal, a limit, a standstill or a verdict that there is no solution.</summary>
    private SolveStatus? Iterate(TruncatedStep? step)
    {
        while (!(Kept.Error <= Goal) && _idleSteps < (HasConverged ? PatienceBeyond : Patience) && budget.AllowsStep())
        {
            Residuals before = _last;
            _interior.IsCautious = _idleSteps >= Patience / 2;
            if (!(step?.TryTake(_last, Goal) ?? _interior.TryStep(problem.Box, problem.Model)) || !Review(isStart: false))
            {
                return null;
            }

            budget.Iterations++;
            _idleSteps = HasProgressed() || (step is { HasProgressed: true } && !HasConverged) ? 0 : _idleSteps + 1;
            if (options.Progress?.Invoke(Describe(before, step?.Length ?? _interior.LastLength)) == false)
            {
                budget.Stop(SolveStatus.StoppedByCallback);
            }

            bool isSlow = !(_last.Error < GoodProgress * before.Error);
            if (isSlow && !HasConverged && problem.Diagnose(_interior, isStuck: false) is SolveStatus verdict)
            {
                return verdict;
            }

            if (step is null && !HasConverged && Start.TryEnlarge())
            {
                Forget();
            }
        }

        return null;
    }

    /// <summary>Measures the iterate, and keeps it unless a better one is at hand. False if the budget has run out.</summary>
    private bool Review(bool isStart)
    {
        if (problem.Measure(_interior) is not Residuals residuals)
        {
            return false;
        }

        // A descent method's last point is its best, whatever its residuals.
        _last = residuals;
        if (isStart || residuals.Error < Kept.Error || (!problem.IsOwnModel && !HasConverged))
        {
            Keep();
        }

        return true;
    }

    private bool HasProgressed() =>
        Fell(_last.Error, ref _leastError)
        | (Fell(_last.Primal, ref _leastPrimal) && _last.Primal > Goal)
        | (Fell(_interior.Gap, ref _leastGap) && _interior.Gap > Goal * _last.GapScale && problem.IsOwnModel);

    private static bool Fell(double measure, ref double least)
    {
        bool hasFallen = measure < Progress * least;
        least = hasFallen ? measure : least;
        return hasFallen;
    }

    /// <summary>Solves on the face that the interior method points to, and takes that point if it is as good.</summary>
    private void Land(TruncatedStep? step)
    {
        if ((step?.TryLand(LandingSolves) ?? _interior.TryLand(problem.Box, problem.Model, LandingSolves))
            && problem.Measure(_interior) is Residuals landed && landed.Error <= Math.Min(_tolerance, Math.Max(Kept.Error, Goal)))
        {
            _last = landed;
            Keep();
        }
    }

    private void Keep()
    {
        Kept = _last;
        problem.Keep(_interior);
    }

    private SolverProgress Describe(in Residuals before, double length) => problem.Describe(_interior, new SolverProgress
    {
        Iteration = budget.Iterations,
        Value = _last.Value,
        Change = _last.Value - before.Value,
        Residual = _last.Error,
        StepLength = length,
        Evaluations = budget.Evaluations,
        HessianProducts = budget.HessianProducts,
        Elapsed = budget.Elapsed,
    });
}
