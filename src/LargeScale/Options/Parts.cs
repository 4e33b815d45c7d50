namespace LargeScale;

/// <summary>The two frameworks of Dembo and Sahi (1983).</summary>
public enum Framework
{
    /// <summary>
    /// #1 if another option calls for restricted steps, as Frank-Wolfe and the Goldstein-Armijo search do, or if the
    /// objective has Hessian products and the relaxing step makes no use of them. Otherwise #2.
    /// </summary>
    Automatic,

    /// <summary>Framework #1: each relaxing step is followed by restricted steps until the relaxation rule fires.</summary>
    RelaxingAndRestricted,

    /// <summary>Framework #2: every step is a relaxing step.</summary>
    RelaxingOnly,
}

/// <summary>Where a step's direction comes from.</summary>
public enum StepMethod
{
    /// <summary>
    /// Truncated Newton if the objective has Hessian products, otherwise L-BFGS. Framework #1's relaxing step is a projected
    /// gradient, or a monotone multigrid cycle for a quadratic whose matrix suits it.
    /// </summary>
    Automatic,

    /// <summary>The gradient, scaled by the Hessian's diagonal where known and by a spectral step.</summary>
    ProjectedGradient,

    /// <summary>
    /// Preconditioned conjugate gradients on the free variables. Without Hessian products it differences gradients.
    /// </summary>
    TruncatedNewton,

    /// <summary>Limited-memory BFGS on the free variables.</summary>
    Lbfgs,

    /// <summary>Towards the vertex that minimises the linear model. For relaxing steps in a finite box. Slow by itself.</summary>
    FrankWolfe,

    /// <summary>Towards a rough minimiser of the quadratic model over the box. For relaxing steps.</summary>
    TruncatedQuadraticProgramming,
}

/// <summary>Which points are acceptable. Each asks for the Armijo decrease f(x + p) ≤ f(x) + γgᵀp.</summary>
public enum LineSearch
{
    /// <summary>Section 5: backtrack along P(x + λd) until the decrease holds (a) and the step's angle is safe (b).</summary>
    Safeguarded,

    /// <summary>
    /// Definition 3.2: along the straight line, both Goldstein-Armijo conditions or the step to the nearest bound.
    /// </summary>
    GoldsteinArmijo,

    /// <summary>Bertsekas's rule: backtrack along P(x + λd) until the decrease holds, with no test of the angle.</summary>
    ModifiedArmijo,
}

/// <summary>When Framework #1 may relax constraints again (Definition 3.4).</summary>
public enum RelaxationRule
{
    /// <summary><see cref="OneLongStep"/> between multigrid cycles, otherwise <see cref="ForcingSequence"/>.</summary>
    Automatic,

    /// <summary>Rule (i): when the reduced gradient is below a threshold that tends to zero.</summary>
    ForcingSequence,

    /// <summary>Rule (ii): after one restricted step that no bound stopped short.</summary>
    OneLongStep,

    /// <summary>
    /// At the minimiser on the face, found by sparse Cholesky. For a <see cref="QuadraticObjective"/>. It allocates.
    /// </summary>
    ExactMinimization,
}

/// <summary>Which bounds a relaxing step may leave, chosen so that such steps are sufficiently long (section 4).</summary>
public enum DroppingRule
{
    /// <summary>Every bound that the gradient pulls away from.</summary>
    ProjectedGradient,

    /// <summary>The same, but a variable pressed towards a bound within ε counts as active and takes a gradient step.</summary>
    EpsilonActive,

    /// <summary>
    /// Definition 4.1: those whose multiplier is below <see cref="SolverOptions.DroppingFraction"/> of the most negative.
    /// </summary>
    Multiplier,
}
