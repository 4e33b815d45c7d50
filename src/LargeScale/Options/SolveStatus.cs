namespace LargeScale;

/// <summary>Why a solve ended. In every case x holds the best point found and is in the box.</summary>
public enum SolveStatus
{
    /// <summary>The stopping test holds at the returned point. See <see cref="SolverOptions.Tolerance"/>.</summary>
    Converged = 1,

    /// <summary><see cref="SolverOptions.MaxIterations"/> was reached.</summary>
    IterationLimit,

    /// <summary>One more evaluation would exceed <see cref="SolverOptions.MaxEvaluations"/>.</summary>
    EvaluationLimit,

    /// <summary><see cref="SolverOptions.TimeLimit"/> ran out.</summary>
    TimeLimit,

    /// <summary>The cancellation token was signalled.</summary>
    Cancelled,

    /// <summary><see cref="SolverOptions.Progress"/> returned false.</summary>
    StoppedByCallback,

    /// <summary>Rounding errors prevent further progress, short of the tolerance.</summary>
    PrecisionLimit,

    /// <summary>f does not fall where its gradient says that it must: the gradient is wrong, or f is undefined there.</summary>
    LineSearchFailed,

    /// <summary>f falls without limit: it reached −∞, or x ran off to infinity while f kept falling.</summary>
    Unbounded,

    /// <summary>f is NaN at the start.</summary>
    ValueIsNaN,

    /// <summary>f is infinite at the start.</summary>
    ValueIsInfinite,

    /// <summary>The gradient has a NaN or infinite component at the start.</summary>
    GradientIsNotFinite,

    /// <summary>No point meets the constraints. With nonlinear ones, none was found from this start.</summary>
    Infeasible,
}
