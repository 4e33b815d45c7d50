namespace LargeScale.Traffic;

/// <summary>Why an assignment ended.</summary>
public enum AssignmentStatus
{
    /// <summary>The gap at the returned flows is within <see cref="AssignmentOptions.Gap"/>.</summary>
    Converged,

    /// <summary><see cref="AssignmentOptions.MaxIterations"/> was reached.</summary>
    IterationLimit,

    /// <summary><see cref="AssignmentOptions.TimeLimit"/> was reached.</summary>
    TimeLimit,

    /// <summary>The cancellation token was triggered.</summary>
    Cancelled,

    /// <summary>The gap stopped falling, usually because the wanted gap is below what rounding allows.</summary>
    PrecisionLimit,
}
