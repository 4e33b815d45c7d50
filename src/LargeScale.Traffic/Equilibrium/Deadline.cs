using System.Diagnostics;

namespace LargeScale.Traffic;

/// <summary>A solve's clock, time limit and cancellation token.</summary>
internal sealed class Deadline(TimeSpan? limit, CancellationToken cancellation)
{
    private readonly long _start = Stopwatch.GetTimestamp();

    public CancellationToken Cancellation => cancellation;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_start);

    public TimeSpan? Remaining => limit is { } time ? TimeSpan.FromTicks(Math.Max(0, (time - Elapsed).Ticks)) : null;

    /// <summary>Once true, it stays true.</summary>
    public bool HasPassed => cancellation.IsCancellationRequested || (limit is { } time && Elapsed >= time);

    public AssignmentStatus Cause =>
        cancellation.IsCancellationRequested ? AssignmentStatus.Cancelled : AssignmentStatus.TimeLimit;
}
