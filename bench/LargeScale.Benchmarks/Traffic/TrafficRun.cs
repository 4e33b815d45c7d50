namespace LargeScale.Benchmarks.Traffic;

/// <summary>An iteration's end, in seconds since its process began.</summary>
internal sealed record GapPoint(double Seconds, double Gap, double Objective);

/// <summary>A whole process of either solver.</summary>
internal sealed record TrafficRun(double Seconds, double PeakBytes, bool WasStopped, IReadOnlyList<GapPoint> Curve)
{
    /// <summary>
    /// The process's time for the gap at which it ended, and the iteration's time for a looser one, which leaves out
    /// writing and exit. Null if the gap was not reached.
    /// </summary>
    public double? SecondsTo(double gap) =>
        Curve.FirstOrDefault(point => point.Gap <= gap) is not { } point ? null
        : point == Curve[^1] && !WasStopped ? Seconds
        : point.Seconds;
}
