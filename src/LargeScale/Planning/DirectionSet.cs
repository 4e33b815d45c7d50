using LargeScale.Frameworks;
using LargeScale.Problems;
using LargeScale.Steps;

namespace LargeScale.Planning;

/// <summary>The direction objects of one solver. Each is made when first needed and keeps its buffers for later solves.</summary>
internal sealed class DirectionSet(Problem problem, Iterates iterates, Face face, Examiner examiner, Func<IBoxSolver> newSolver)
{
    private readonly IStepDirection?[] _directions = new IStepDirection?[(int)Method.User + 1];
    private readonly FacePreconditioner _preconditioner = new(problem, iterates, face);

    public MultigridStep Multigrid => field ??= new MultigridStep(problem, iterates, face);

    public Factorisation Factorisation { get; } = new(problem, iterates);

    public TruncatedNewton Newton => field ??= new TruncatedNewton(problem, iterates, face, examiner, _preconditioner);

    public Lbfgs Lbfgs => field ??= new Lbfgs(problem, iterates, face, _preconditioner);

    public IStepDirection this[Method method] => _directions[(int)method] ??= method switch
    {
        Method.TruncatedNewton => Newton,
        Method.Lbfgs => Lbfgs,
        Method.MultigridCycle => Multigrid,
        Method.FrankWolfe => new FrankWolfe(problem, iterates, face),
        Method.TruncatedQuadraticProgram => new TruncatedQuadraticProgram(problem, iterates, face, newSolver()),
        Method.Overrelaxation => new Overrelaxation(problem, iterates, face, examiner),
        Method.CoordinateDescent => new CoordinateDescent(problem, iterates, face, examiner),
        Method.SuccessiveQuadraticProgram => new SuccessiveQuadraticProgram(problem, iterates, face, examiner, Factorisation),
        Method.FaceMinimum => new FaceMinimizer(problem, iterates, face, Newton),
        Method.User => new UserDirection(problem, iterates, face),
        _ => new ProjectedGradient(problem, iterates, face),
    };

    /// <summary>Readies the directions of a plan.</summary>
    public void Begin(in Plan plan)
    {
        _preconditioner.Begin(plan.Preconditioning switch
        {
            Preconditioning.Multigrid => Multigrid,
            Preconditioning.Cholesky => Factorisation,
            _ => problem.Preconditioner,
        });
        this[plan.Relaxing].Begin();
        this[plan.Restricted].Begin();
        this[plan.Alternate].Begin();
    }

    /// <summary>Lets go of the user's objects.</summary>
    public void End()
    {
        _preconditioner.Begin(null);
        Multigrid.End();
        Factorisation.End();
    }
}
