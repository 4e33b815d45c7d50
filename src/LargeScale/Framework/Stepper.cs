using LargeScale.Kernels;
using LargeScale.Problems;
using LargeScale.Steps;

namespace LargeScale.Frameworks;

/// <summary>"Compute a step and an acceptable point", with the safeguards that keep steps gradient-related.</summary>
internal sealed class Stepper(SolveState state, Face face, ChangeGauge gauge, DirectionSet directions)
{
    /// <summary>Definition 3.1 as a number: the least cosine between d and −pg. Newton's is at least 1/√(condition).</summary>
    private const double LeastCosine = 1e-24;

    /// <summary>A wrong gradient may go on yielding tiny decreases for ever. So many failed searches end that.</summary>
    private const int MostFaults = 10;

    private readonly Scratch<double> _direction = new();
    private readonly ProjectionSearch _safeguarded = new(state, gauge, isSafeguarded: true);
    private readonly ProjectionSearch _beforeNewton = new(state, gauge, isSafeguarded: true) { KeepsFirstGuess = true };
    private readonly ProjectionSearch _modifiedArmijo = new(state, gauge, isSafeguarded: false);
    private readonly GoldsteinArmijoSearch _goldsteinArmijo = new(state, gauge);
    private bool _owesRelaxingGradient;
    private bool _owesRestrictedGradient;
    private int _faultAt;
    private int _faults;

    /// <summary>Whether a recent search met a wrong gradient, or ground where f is not finite.</summary>
    public bool HasMetFault => _faultAt >= 0 && state.Budget.Iterations - _faultAt < 20;

    /// <summary>
    /// Whether the last step of the current kind was doubtful, so that a gradient step must secure the progress.
    /// </summary>
    private ref bool OwesGradientStep => ref face.IsRestricted ? ref _owesRestrictedGradient : ref _owesRelaxingGradient;

    /// <summary>
    /// Such a step has only to find the face. Lengthened, it would climb the walls of a curved valley, and the Newton step
    /// would be spent on coming back down.
    /// </summary>
    private bool IsGradientBeforeNewton =>
        !face.IsRestricted && directions.Relaxing == directions.Gradient && directions.Restricted is TruncatedNewton
        && state.Objective is not IQuadratic;

    public void Begin()
    {
        _direction.Resize(state.Dimension);
        (_owesRelaxingGradient, _owesRestrictedGradient, _faultAt, _faults) = (false, false, -1, 0);
        face.Begin();
        gauge.Begin();
    }

    /// <inheritdoc cref="Face.TryRescale"/>
    public bool TryRescale()
    {
        if (!face.TryRescale())
        {
            return false;
        }

        directions.Relaxing.NoteFailure();
        directions.Restricted.NoteFailure();
        return true;
    }

    /// <summary>Moves to an acceptable point, along the projected gradient if the chosen direction yields none.</summary>
    public bool TryStep(bool isRestricted)
    {
        face.BeginStep(isRestricted);
        if (!OwesGradientStep)
        {
            IStepDirection chosen = isRestricted ? directions.Restricted : directions.Relaxing;
            if (TryAlong(chosen, Search(isFallback: false)))
            {
                return true;
            }

            chosen.NoteFailure();
            if (chosen == directions.Gradient || state.Budget.Ending is not null || (HasMetFault && _faults > MostFaults))
            {
                return false;
            }
        }

        OwesGradientStep = false;
        return TryAlong(directions.Gradient, Search(isFallback: true));
    }

    /// <summary>
    /// The fallback does without condition (b), which could only shorten it: on a box it needs none (Remark 5.2).
    /// </summary>
    private ILineSearch Search(bool isFallback) => state.Options.LineSearch switch
    {
        LineSearch.GoldsteinArmijo => _goldsteinArmijo,
        LineSearch.ModifiedArmijo when !face.IsRestricted => _modifiedArmijo,
        _ when isFallback => _modifiedArmijo,
        _ => IsGradientBeforeNewton ? _beforeNewton : _safeguarded,
    };

    private bool TryAlong(IStepDirection source, ILineSearch search)
    {
        Span<double> direction = _direction.Span;
        if (!source.TryCompute(direction) || state.Budget.Ending is not null)
        {
            return false;
        }

        face.MoveEpsilonActive(direction);
        Point point = state.Current;
        Step whole = StepKernels.MakeFeasible(state.Box, point.X, point.Gradient, direction);
        double cosine = -whole.Slope / (face.IsRestricted ? point.Arrival.Reduced : point.ProjectedNorm) / whole.Length;
        if (!(cosine > (source == directions.Gradient ? 0 : LeastCosine)))
        {
            return false;
        }

        gauge.BeginSearch();
        Move? found = search.Find(direction, whole);
        _faultAt = gauge.HasMetFault ? state.Budget.Iterations : _faultAt;
        if (found is not Move move)
        {
            _faults += gauge.HasMetFault ? 1 : 0;
            return false;
        }

        OwesGradientStep = source != directions.Gradient && IsDoubtful(source, cosine, move);
        state.Accept(move with { IsAlongGradient = source == directions.Gradient });
        directions.NoteStep();
        return true;
    }

    /// <summary>Whether a part of the user's may be yielding steps that descend, but too feebly ever to arrive.</summary>
    private bool IsDoubtful(IStepDirection source, double cosine, in Move move) => source is UserDirection
        ? cosine < 0.05 || !move.FlattensEnough
        : cosine < 1e-5 && (state.Options.Preconditioner is not null || state.Objective is IPreconditioner);
}
