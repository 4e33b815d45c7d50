using LargeScale.Kernels;
using LargeScale.Steps;

namespace LargeScale.Frameworks;

/// <summary>"Compute a step and an acceptable point", with the safeguards that keep steps gradient-related.</summary>
internal sealed class Stepper(SolveState state, Face face, ChangeGauge gauge, DirectionSet directions)
{
    /// <summary>Definition 3.1 as a number: the least cosine between d and −pg. Newton's is at least 1/√(condition).</summary>
    private const double LeastCosine = 1e-24;

    /// <summary>Below this cosine, a user's direction is followed by a gradient step that secures the progress.</summary>
    private const double TrustedCosine = 0.05;

    /// <summary>A wrong gradient may go on yielding tiny decreases for ever. So many failed searches end that.</summary>
    private const int MostFaults = 10;

    private readonly Scratch<double> _direction = new();
    private readonly ProjectionSearch _safeguarded = new(state, gauge, isSafeguarded: true);
    private readonly ProjectionSearch _modifiedArmijo = new(state, gauge, isSafeguarded: false);
    private readonly GoldsteinArmijoSearch _goldsteinArmijo = new(state, gauge);
    private bool _owesGradientStep;
    private int _faultAt;
    private int _faults;

    /// <summary>Whether a recent search met a wrong gradient, or ground where f is not finite.</summary>
    public bool HasMetFault => _faultAt >= 0 && state.Budget.Iterations - _faultAt < 20;

    private ILineSearch Search => state.Options.LineSearch switch
    {
        LineSearch.GoldsteinArmijo => _goldsteinArmijo,
        LineSearch.ModifiedArmijo when !face.IsRestricted => _modifiedArmijo,
        _ => _safeguarded,
    };

    public void Begin()
    {
        _direction.Resize(state.Dimension);
        (_owesGradientStep, _faultAt, _faults) = (false, -1, 0);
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

        if (TryAlong(chosen))
        {
            return true;
        }

        chosen.NoteFailure();
        bool mayFallBack = chosen != directions.Gradient && state.Budget.Ending is null && !(HasMetFault && _faults > MostFaults);
        return mayFallBack && TryAlong(directions.Gradient);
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
        Move? found = Search.Find(direction, whole);
        _faultAt = gauge.HasMetFault ? state.Budget.Iterations : _faultAt;
        if (found is not Move move)
        {
            _faults += gauge.HasMetFault ? 1 : 0;
            return false;
        }

        _owesGradientStep |= source is UserDirection && (cosine < TrustedCosine || !move.FlattensEnough);
        state.Accept(move with { IsAlongGradient = source == directions.Gradient });
        directions.NoteStep();
        return true;
    }
}
