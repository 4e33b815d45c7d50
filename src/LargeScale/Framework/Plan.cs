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
    Overrelaxation,
    CoordinateDescent,
    SuccessiveQuadraticProgram,
    FaceMinimum,
    User,
}

/// <summary>What stands in for the inverse Hessian in Newton and L-BFGS steps.</summary>
internal enum Preconditioning
{
    Diagonal,
    Multigrid,
    Cholesky,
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
    /// <summary>A direction that takes turns with the relaxing one under Framework #2, if any.</summary>
    public Method Alternate { get; init; }

    public bool HasRestrictedSteps => Restricted != Method.None;

    public bool Uses(Method method) => Relaxing == method || Restricted == method || Alternate == method;

    /// <summary>The plan after a step.</summary>
    public Plan NextTurn() => Alternate == Method.None ? this : this with { Relaxing = Alternate, Alternate = Relaxing };

    public override string ToString() =>
        Relaxing == Method.None ? "none"
        : Alternate != Method.None ? $"Framework #2: {Describe(Relaxing)} and {Describe(Alternate)}, in turn"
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
        Method.Overrelaxation => "projected over-relaxation",
        Method.CoordinateDescent => "accelerated coordinate descent",
        Method.SuccessiveQuadraticProgram => "successive quadratic programming by an interior method",
        Method.FaceMinimum => "exact minimization by Cholesky",
        _ => "your direction",
    };

    private string DescribePreconditioner() => Preconditioning switch
    {
        Preconditioning.Multigrid => " with multigrid",
        Preconditioning.Cholesky => " with Cholesky",
        Preconditioning.User => " with your preconditioner",
        _ => "",
    };
}
