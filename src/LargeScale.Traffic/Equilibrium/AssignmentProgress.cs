namespace LargeScale.Traffic;

/// <summary>The state of an assignment after one iteration.</summary>
public sealed record AssignmentProgress
{
    internal AssignmentProgress()
    {
    }

    /// <summary>The number of iterations done. Zero is the first load.</summary>
    public int Iteration { get; internal init; }

    /// <summary>Total cost / shortest-path cost − 1.</summary>
    public double RelativeGap { get; internal init; }

    /// <summary>The value of <see cref="AssignmentResult.Objective"/> at these flows.</summary>
    public double Objective { get; internal init; }

    /// <summary>The number of routes that carry flow.</summary>
    public long Routes { get; internal init; }

    /// <summary>The time since the solve began.</summary>
    public TimeSpan Elapsed { get; internal init; }
}
