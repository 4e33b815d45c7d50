using LargeScale.Frameworks;
using LargeScale.Problems;

namespace LargeScale.Steps;

/// <summary>Turns a recipe into direction objects. Each is made when first needed and kept for later solves.</summary>
internal sealed class DirectionSet
{
    private readonly SolveState _state;
    private readonly Face _face;
    private readonly Hessian _hessian;
    private readonly FacePreconditioner _preconditioner;
    private readonly TruncatedNewton _newton;
    private readonly Lbfgs _lbfgs;
    private FrankWolfe? _frankWolfe;
    private TruncatedQuadraticProgram? _quadraticProgram;
    private FaceMinimizer? _faceMinimizer;
    private UserDirection? _user;
    private MultigridStep? _multigrid;
    private bool _usesLbfgs;
    private bool _mayTurnToLbfgs;

    public DirectionSet(SolveState state, Face face, StoppingTest test)
    {
        (_state, _face) = (state, face);
        _hessian = new Hessian(state);
        _preconditioner = new FacePreconditioner(state, face);
        _newton = new TruncatedNewton(state, face, test, _hessian, _preconditioner);
        _lbfgs = new Lbfgs(state, face, _preconditioner);
        Relaxing = Restricted = Gradient = new ProjectedGradient(state, face);
    }

    /// <summary>The fallback, which is always gradient-related.</summary>
    public IStepDirection Gradient { get; }

    public IStepDirection Relaxing { get; private set; }

    public IStepDirection Restricted { get; private set; }

    /// <summary>The relaxation rule that suits these directions.</summary>
    public RelaxationRule PreferredRule { get; private set; }

    public void Begin(in Recipe recipe)
    {
        SolverOptions options = _state.Options;
        _hessian.Begin();
        IPreconditioner? chosen = options.Preconditioner ?? _state.Objective as IPreconditioner;
        MultigridStep? multigrid = chosen is null ? MultigridFor(recipe) : null;
        _preconditioner.Begin(chosen ?? multigrid?.Preconditioner);
        _usesLbfgs = recipe.Uses(StepMethod.Lbfgs);

        Relaxing = options.Direction is not null ? _user ??= new UserDirection(_state, _face)
            : recipe.AllowsMultigridStep && multigrid is not null ? multigrid
            : For(recipe.Relaxing);
        PreferredRule = Relaxing == multigrid ? RelaxationRule.OneLongStep : RelaxationRule.ForcingSequence;
        Restricted = !recipe.HasRestrictedSteps ? Gradient
            : recipe.Rule == RelaxationRule.ExactMinimization ? _faceMinimizer ??= new FaceMinimizer(_state, _face, _newton)
            : For(recipe.Restricted);
        Relaxing.Begin();
        Restricted.Begin();

        _mayTurnToLbfgs = _state.Objective is IQuadratic && !_preconditioner.IsPresent && recipe.IsMethodOpen;
        if (_mayTurnToLbfgs)
        {
            _lbfgs.Begin();
        }
    }

    public void NoteStep()
    {
        _newton.Trust.NoteStep(_state.LastMove);
        if (_mayTurnToLbfgs && _newton.Trust.IsLost)
        {
            // Its short steps meet the bounds a few at a time, and what it learns outlives a change of face.
            (Relaxing, Restricted, _usesLbfgs, _mayTurnToLbfgs) = (_lbfgs, _lbfgs, true, false);
        }

        if (_usesLbfgs)
        {
            _lbfgs.NoteStep();
        }
    }

    /// <summary>Null unless the objective is a quadratic whose matrix suits multigrid, and some step would use it.</summary>
    private MultigridStep? MultigridFor(in Recipe recipe)
    {
        bool isWanted = recipe.AllowsMultigridStep || recipe.Uses(StepMethod.TruncatedNewton) || recipe.Uses(StepMethod.Lbfgs);
        if (!isWanted || _state.Objective is not QuadraticObjective quadratic)
        {
            return null;
        }

        (_multigrid ??= new MultigridStep(_state, _face)).Adopt(quadratic.Matrix);
        return _multigrid.Preconditioner is null ? null : _multigrid;
    }

    private IStepDirection For(StepMethod method) => method switch
    {
        StepMethod.TruncatedNewton => _newton,
        StepMethod.Lbfgs => _lbfgs,
        StepMethod.FrankWolfe => _frankWolfe ??= new FrankWolfe(_state, _face),
        StepMethod.TruncatedQuadraticProgramming => _quadraticProgram ??= new TruncatedQuadraticProgram(_state, _face, _hessian),
        _ => Gradient,
    };
}
