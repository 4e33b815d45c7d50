using LargeScale.Kernels;

namespace LargeScale.Frameworks;

/// <summary>The parts that one solve uses: the options with every "automatic" resolved and the mix checked.</summary>
internal readonly record struct Recipe(bool HasRestrictedSteps, StepMethod Relaxing, StepMethod Restricted, RelaxationRule Rule)
{
    /// <summary>Whether the relaxing step was left open and may be a multigrid cycle.</summary>
    public bool AllowsMultigridStep { get; private init; }

    /// <summary>Whether framework, steps and search were all left open, so that a solve may change directions.</summary>
    public bool IsMethodOpen { get; private init; }

    private bool HasUserDirection { get; init; }

    /// <exception cref="ArgumentException">The options ask for a mix that does not apply or need not converge.</exception>
    public static Recipe Choose(SolverOptions options, IObjective objective, in Box box)
    {
        bool hasHessian = objective is IHessianProduct;
        bool namesRestrictedPart =
            options.RestrictedStep != StepMethod.Automatic || options.RelaxationRule != RelaxationRule.Automatic;
        bool needsRestrictedSteps = options.LineSearch == LineSearch.GoldsteinArmijo
            || options.RelaxingStep == StepMethod.FrankWolfe
            || (hasHessian && options.RelaxingStep is StepMethod.Automatic or StepMethod.ProjectedGradient);
        bool hasRestrictedSteps = options.Framework == Framework.Automatic
            ? namesRestrictedPart || needsRestrictedSteps
            : options.Framework == Framework.RelaxingAndRestricted;

        StepMethod best = hasHessian ? StepMethod.TruncatedNewton : StepMethod.Lbfgs;
        bool isOpen = options.RelaxingStep == StepMethod.Automatic;
        bool prefersGradient = hasRestrictedSteps || options.LineSearch == LineSearch.ModifiedArmijo;
        var recipe = new Recipe(
            hasRestrictedSteps,
            !isOpen ? options.RelaxingStep : prefersGradient ? StepMethod.ProjectedGradient : best,
            options.RestrictedStep == StepMethod.Automatic ? best : options.RestrictedStep,
            options.RelaxationRule)
        {
            HasUserDirection = options.Direction is not null,
            AllowsMultigridStep = isOpen && hasRestrictedSteps && options.Direction is null,
            IsMethodOpen = isOpen && !namesRestrictedPart
                && options is { Framework: Framework.Automatic, LineSearch: LineSearch.Safeguarded, Direction: null },
        };

        string? fault = !hasRestrictedSteps && namesRestrictedPart
            ? "Framework #2 takes no restricted steps, so it has no use for a restricted step or a relaxation rule."
            : recipe.FindMisfit(options, objective, box) ?? recipe.FindConvergenceRisk(options);
        return fault is null ? recipe : throw new ArgumentException(fault, nameof(options));
    }

    public bool Uses(StepMethod method) =>
        (Relaxing == method && !HasUserDirection) || (HasRestrictedSteps && Restricted == method);

    private string? FindMisfit(SolverOptions options, IObjective objective, in Box box) => this switch
    {
        _ when options.Direction is not null && options.RelaxingStep != StepMethod.Automatic =>
            "A direction of your own replaces the relaxing step: set one or the other.",
        { Restricted: StepMethod.FrankWolfe or StepMethod.TruncatedQuadraticProgramming } =>
            $"{Restricted} gives relaxing steps only.",
        { Rule: RelaxationRule.ExactMinimization } when objective is not QuadraticObjective =>
            "Exact minimization on a face needs a sparse quadratic objective.",
        { Rule: RelaxationRule.ExactMinimization, Restricted: not StepMethod.TruncatedNewton } =>
            "Exact minimization on a face takes Newton steps: leave the restricted step automatic.",
        { Relaxing: StepMethod.FrankWolfe } when box.FirstInfinite() is int index and >= 0 =>
            $"Frank-Wolfe needs a finite box, but a bound at index {index} is infinite.",
        _ => null,
    };

    /// <summary>Table 6.1: something must give manifold minimization, and something long relaxing steps.</summary>
    private string? FindConvergenceRisk(SolverOptions options)
    {
        // A step that ends in the box, or that stops at the bounds within ε, is never cut short.
        bool isNeverCutShort = options.DroppingRule == DroppingRule.EpsilonActive
            || Relaxing is StepMethod.FrankWolfe or StepMethod.TruncatedQuadraticProgramming;
        bool followsGradient = Relaxing == StepMethod.ProjectedGradient && !HasUserDirection;
        return options.LineSearch switch
        {
            LineSearch.GoldsteinArmijo when !HasRestrictedSteps && !isNeverCutShort =>
                "Relaxing steps that stop at the nearest bound can jam, as in Wolfe's example. "
                + "Use Framework #1, ε-active sets or another line search.",
            LineSearch.ModifiedArmijo when !followsGradient && !isNeverCutShort =>
                "The modified Armijo rule does not keep this direction gradient-related once it is projected. "
                + "Use a projected-gradient relaxing step, ε-active sets or the safeguarded search.",
            _ => null,
        };
    }
}
