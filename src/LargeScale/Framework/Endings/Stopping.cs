namespace LargeScale.Frameworks;

/// <summary>What to do at a point: end, go on, or first find out more.</summary>
internal enum Verdict
{
    Continue,

    /// <summary>Measure the residual, which so far is an estimate.</summary>
    Measure,

    /// <summary>Try setting to zero the variables that are on their way there.</summary>
    TryZero,

    /// <summary>Measure each variable's curvature afresh, and go on in those scales.</summary>
    Rescale,

    /// <summary>Look for a way down that the gradient does not show.</summary>
    Explore,

    Converged,
    Unbounded,
    SearchFailed,
    PrecisionLimit,
}

/// <summary>The paper's "optimal at xₖ", and the other endings, as a function of what has been measured.</summary>
internal static class Stopping
{
    public static Verdict Judge(in Evidence seen, in Goals goals)
    {
        bool isStuck = seen.Pace == Pace.Stuck;

        // Being stuck is no excuse while a way down is in plain sight.
        double goal = isStuck && seen.IsPromising ? goals.Settled : goals.At(seen.Pace);
        bool passes = seen.Norm <= goals.Absolute || (seen.Residual <= goal && !(seen.Scaled > goals.Scaled));
        return seen switch
        {
            { IsUnbounded: true } when isStuck || !passes => Verdict.Unbounded,
            { IsMeasurementDue: true } => Verdict.Measure,
            { IsDwindling: true } when !passes => Verdict.TryZero,
            { HasStaleScales: true } when !passes => Verdict.Rescale,
            { MayRescale: true } when isStuck && !passes => Verdict.Rescale,

            // Far out on a slope every gradient is small beside |H||x|. One that is lost in rounding ends the chase.
            { Pace: Pace.RunningOff } when seen.Norm > goals.Absolute =>
                passes && seen.LooksEndless ? Verdict.Unbounded : Verdict.Continue,
            { IsExact: true } when passes => seen.IsExplored ? Verdict.Converged : Verdict.Explore,
            _ when !isStuck => Verdict.Continue,
            { HasMetFault: true } => Verdict.SearchFailed,
            _ => Verdict.PrecisionLimit,
        };
    }
}
