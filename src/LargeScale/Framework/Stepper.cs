using LargeScale.Kernels;
using LargeScale.Problems;
using static LargeScale.Frameworks.SearchConstants;

namespace LargeScale.Frameworks;

/// <summary>"Compute a step and an acceptable point", with the safeguards that keep steps gradient-related.</summary>
internal sealed class Stepper(Problem problem, Iterates iterates, Face face, ChangeGauge gauge, IPlanner planner)
{
    private readonly Scratch<double> _direction = new();
    private readonly ProjectionSearch _projection = new(problem, iterates, gauge);
    private readonly GoldsteinArmijoSearch _goldsteinArmijo = new(problem, iterates, gauge);
    private bool _owesRelaxingGradient;
    private bool _owesRestrictedGradient;
    private int _faultAt;
    private int _faults;

    /// <summary>Whether a recent search met a wrong gradient, or ground where f is not finite.</summary>
    public bool HasMetFault => _faultAt >= 0 && problem.Budget.Iterations - _faultAt < FaultMemory;

    /// <summary>
    /// Whether the last step of the current kind was doubtful, so that a gradient step must secure the progress.
    /// </summary>
    private ref bool OwesGradientStep => ref face.IsRestricted ? ref _owesRestrictedGradient : ref _owesRelaxingGradient;

    /// <summary>
    /// Such a step has only to find the face. Lengthened, it would climb the walls of a curved valley, and the Newton step
    /// would be spent on coming back down.
    /// </summary>
    private bool IsGradientBeforeNewton => !face.IsRestricted && !problem.Offers.Quadratic
        && planner.Plan is { Relaxing: Method.ProjectedGradient, Restricted: Method.TruncatedNewton };

    public void Begin()
    {
        _direction.Resize(problem.Space.Length);
        _projection.Begin();
        (_owesRelaxingGradient, _owesRestrictedGradient, _faultAt, _faults) = (false, false, -1, 0);
    }

    /// <summary>Has the directions unlearn what past steps taught them.</summary>
    public void Forget()
    {
        planner[planner.Plan.Relaxing].Forget();
        planner[planner.Plan.Restricted].Forget();
    }

    /// <summary>Moves to an acceptable point, along the projected gradient if the chosen direction yields none.</summary>
    public bool TryStep(bool isRestricted)
    {
        face.BeginStep(isRestricted);
        if (!OwesGradientStep)
        {
            Method chosen = isRestricted ? planner.Plan.Restricted : planner.Plan.Relaxing;
            if (TryAlong(chosen, isFallback: false))
            {
                return true;
            }

            planner[chosen].Forget();
            if (chosen == Method.ProjectedGradient || gauge.HasMetMinusInfinity || (HasMetFault && _faults > MostFaults))
            {
                return false;
            }
        }

        OwesGradientStep = false;
        return TryAlong(Method.ProjectedGradient, isFallback: true);
    }

    private bool TryAlong(Method method, bool isFallback)
    {
        Span<double> direction = _direction.Span;
        if (problem.Budget.Ending is not null || !planner[method].TryCompute(direction) || problem.Budget.Ending is not null)
        {
            return false;
        }

        face.MoveEpsilonActive(direction);
        Point point = iterates.Current;
        bool isGradient = method == Method.ProjectedGradient;
        Step whole = problem.Space.MakeFeasible(problem.Box, point.X, point.Gradient, direction);
        double cosine = -whole.Slope / (face.IsRestricted ? point.Arrival.Reduced : point.ProjectedNorm) / whole.Length;
        if (!(cosine > (isGradient ? 0 : LeastCosine)))
        {
            return false;
        }

        gauge.BeginSearch();
        Move? found = Search(direction, whole, isFallback);
        _faultAt = gauge.HasMetFault ? problem.Budget.Iterations : _faultAt;
        if (found is not Move move)
        {
            _faults += gauge.HasMetFault ? 1 : 0;
            return false;
        }

        OwesGradientStep = method == Method.User
            ? cosine < DoubtfulDirection || !move.FlattensEnough
            : !isGradient && cosine < DoubtfulPreconditioner && planner.Plan.Preconditioning == Preconditioning.User;
        iterates.Accept(move with { IsAlongGradient = isGradient });
        return true;
    }

    /// <summary>
    /// A projected fallback does without condition (b), which could only shorten it: on a box it needs none (Remark 5.2).
    /// </summary>
    private Move? Search(ReadOnlySpan<double> direction, in Step whole, bool isFallback)
    {
        LineSearch search = planner.Plan.Search;
        bool isSafeguarded = !isFallback && (search == LineSearch.Safeguarded || face.IsRestricted);
        return search == LineSearch.GoldsteinArmijo
            ? _goldsteinArmijo.Find(direction)
            : _projection.Find(direction, whole, isSafeguarded, mayLengthen: !(isSafeguarded && IsGradientBeforeNewton));
    }
}
