using LargeScale.Frameworks;
using LargeScale.Problems;

namespace LargeScale.Planning;

/// <summary>Chooses the plan: first from the options, then from the problem's matrix, and then from the progress made.</summary>
internal sealed class Planner(Problem problem, Iterates iterates, DirectionSet directions) : IPlanner
{
    private Request _request;
    private bool _mayTurnToLbfgs;

    public Plan Plan { get; private set; }

    /// <summary>What the residual is relative to.</summary>
    public ToleranceScale Scale =>
        problem.Options.ToleranceScale != ToleranceScale.Automatic ? problem.Options.ToleranceScale
        : problem.Offers.Quadratic ? ToleranceScale.Origin
        : problem.Options.Tolerance == 0 ? ToleranceScale.Start
        : ToleranceScale.Sensitivity;

    public IStepDirection this[Method method] => directions[method];

    /// <inheritdoc cref="Request.Read"/>
    public void Begin() => (Plan, _mayTurnToLbfgs) = ((_request = Request.Read(problem)).Plan, false);

    public void Prepare()
    {
        bool wantsMultigrid = Plan.Preconditioning != Preconditioning.User
            && (_request.IsRelaxingStepOpen || Plan.Uses(Method.TruncatedNewton) || Plan.Uses(Method.Lbfgs));
        if (wantsMultigrid && directions.Multigrid.TryAdopt())
        {
            Plan = Plan with { Preconditioning = Preconditioning.Multigrid };
            if (_request.IsRelaxingStepOpen)
            {
                bool isRuleOpen = problem.Options.RelaxationRule == RelaxationRule.Automatic;
                Plan = Plan with { Relaxing = Method.MultigridCycle, Rule = isRuleOpen ? RelaxationRule.OneLongStep : Plan.Rule };
            }
        }

        directions.Begin(Plan);
        _mayTurnToLbfgs = _request.IsOpen && problem.Offers.Quadratic && Plan.Preconditioning == Preconditioning.Diagonal;
        if (_mayTurnToLbfgs)
        {
            directions.Lbfgs.Begin();
        }
    }

    public void NoteStep()
    {
        directions.Newton.Trust.NoteStep(iterates.LastMove);
        if (_mayTurnToLbfgs && directions.Newton.Trust.IsLost)
        {
            // Its short steps meet the bounds a few at a time, and what it learns outlives a change of face.
            (Plan, _mayTurnToLbfgs) = (Plan with { Relaxing = Method.Lbfgs, Restricted = Method.Lbfgs }, false);
        }

        if (Plan.Uses(Method.Lbfgs))
        {
            directions.Lbfgs.NoteStep();
        }

        if (Plan.Preconditioning == Preconditioning.Multigrid)
        {
            directions.Multigrid.NoteStep();
        }
    }
}
