using LargeScale.Kernels;
using LargeScale.Problems;
using LargeScale.Steps;

namespace LargeScale.Frameworks;

/// <summary>"Compute a step and an acceptable point", with the safeguards that keep steps gradient-related.</summary>
internal sealed class Stepper(SolveState state, Face face, ChangeGauge gauge, DirectionSet directions)
{
    /// <summary>Definition 3.1 as a number: the least cosine between d and −pg. Newton's is at least 1/√(condition).</summary>
    private const double LeastCosine = 1e-12;

    /// <summary>Below this cosine, a user's direction is followed by a gradient step that secures the progress.</summary>
    private const double TrustedCosine = 0.05;

    private readonly Scratch<double> _direction = new();
    private readonly ProjectionSearch _safeguarded = new(state, gauge, isSafeguarded: true);
    private readonly ProjectionSearch _modifiedArmijo = new(state, gauge, isSafeguarded: false);
    private readonly GoldsteinArmijoSearch _goldsteinArmijo = new(state, gauge);
    private bool _owesGradientStep;
    private int _refutedAt;

    /// <summary>Whether a recent search showed that the user's gradient does not belong to f.</summary>
    public bool HasRefutedGradient =>
        _refutedAt >= 0 && state.Budget.Iterations - _refutedAt < 50 && state.Objective is not DifferencedObjective;

    private ILineSearch Search => state.Options.LineSearch switch
    {
        LineSearch.GoldsteinArmijo => _goldsteinArmijo,
        LineSearch.ModifiedArmijo when !face.IsRestricted => _modifiedArmijo,
        _ => _safeguarded,
    };

    public void Begin()
    {
        _direction.Resize(state.Dimension);
        (_owesGradientStep, _refutedAt) = (false, -1);
        face.Begin();
        gauge.Begin();
    }

    /// <summary>Moves to an acceptable point, along the projected gradient if the chosen direction yields none.</summary>
    public bool TryStep(bool isRestricted)
    {
        face.BeginStep(isRestricted);
        IStepDirection chosen = isRestricted ? directions.Restricted : directions.Relaxing;
        if (!isRestricted && _owesGradientStep)
        {
            (chosen, _owesGradientStep) = (directions.Gradient, false);
        }

        return TryAlong(chosen) || (chosen != directions.Gradient && state.Budget.Ending is null && TryAlong(directions.Gradient));
    }

    private bool TryAlong(IStepDirection source)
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
        if (Search.Find(direction, whole) is not Move move)
        {
            _refutedAt = gauge.GradientIsRefuted ? state.Budget.Iterations : _refutedAt;
            return false;
        }

        _owesGradientStep |= source is UserDirection && (cosine < TrustedCosine || !move.FlattensEnough);
        state.Accept(move);
        directions.NoteStep();
        return true;
    }
}
