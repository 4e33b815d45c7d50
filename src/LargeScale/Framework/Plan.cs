namespace LargeScale.Frameworks;

/// <summary>The directions that a plan can name.</summary>
internal enum Method
{
    None,
    ProjectedGradient,
    TruncatedNewton,
    Lbfgs,
    FrankWolfe,
    TruncatedQuadraticProgram,
    MultigridCycle,
    FaceMinimum,
    User,
}

/// <summary>What stands in for the inverse Hessian in Newton and L-BFGS steps.</summary>
internal enum Preconditioning
{
    Diagonal,
    Multigrid,
    User,
}

/// <summary>The parts that a solve uses: its options with nothing left automatic.</summary>
/// <param name="Relaxing">The direction of relaxing steps.</param>
/// <param name="Restricted">The direction of restricted steps. Without one it is Framework #2.</param>
/// <param name="Rule">When restricted steps end.</param>
/// <param name="Search">Which points are acceptable.</param>
/// <param name="Preconditioning">The preconditioner.</param>
internal readonly record struct Plan(
    Method Relaxing, Method Restricted, RelaxationRule Rule, LineSearch Search, Preconditioning Preconditioning)
{
    public bool HasRestrictedSteps => Restricted != Method.None;

    public bool Uses(Method method) => Relaxing == method || Restricted == method;

    public override string ToString() =>
        Relaxing == Method.None ? "none"
        : !HasRestrictedSteps ? $"Framework #2: {Describe(Relaxing)}"
        : $"Framework #1: {Describe(Relaxing)}, then {Describe(Restricted)}";

    private string Describe(Method method) => method switch
    {
        Method.ProjectedGradient => "projected gradient",
        Method.TruncatedNewton => "truncated Newton" + DescribePreconditioner(),
        Method.Lbfgs => "L-BFGS" + DescribePreconditioner(),
        Method.FrankWolfe => "Frank-Wolfe",
        Method.TruncatedQuadraticProgram => "truncated quadratic programming",
        Method.MultigridCycle => "monotone multigrid",
        Method.FaceMinimum => "exact minimization by Cholesky",
        _ => "your direction",
    };

    private string DescribePreconditioner() => Preconditioning switch
    {
        Preconditioning.Multigrid => " with multigrid",
        Preconditioning.User => " with your preconditioner",
        _ => "",
    };
}
