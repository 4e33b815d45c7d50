namespace LargeScale.Frameworks;

/// <summary>How the steps have been going.</summary>
internal enum Pace
{
    /// <summary>f still falls.</summary>
    Falling,

    /// <summary>x has grown far beyond the start, on a slope that does not fade.</summary>
    RunningOff,

    /// <summary>f is level, or is dying away towards 0.</summary>
    Settled,

    /// <summary>No step helps any more.</summary>
    Stuck,
}

/// <summary>Everything that <see cref="Stopping"/> knows about the current point.</summary>
internal readonly record struct Evidence
{
    public Pace Pace { get; init; }

    /// <summary>‖pg‖₂.</summary>
    public double Norm { get; init; }

    /// <summary>pg relative to the solve's <see cref="ToleranceScale"/>.</summary>
    public double Residual { get; init; }

    /// <summary>The residual with each row divided by its diagonal entry, or NaN where that plays no part.</summary>
    public double Scaled { get; init; }

    /// <summary>Whether the residual is known, rather than estimated.</summary>
    public bool IsExact { get; init; }

    /// <summary>Whether the sensitivity, which has not been measured here, is now worth its cost.</summary>
    public bool IsMeasurementDue { get; init; }

    /// <summary>Whether some variables are on their way to zero, and zero has not been tried lately.</summary>
    public bool IsDwindling { get; init; }

    /// <summary>Whether the measurement says that moving one variable would lower f by more than its noise.</summary>
    public bool IsPromising { get; init; }

    /// <summary>Whether measuring the scales afresh could help: they are the solver's own, and it helped the last time.</summary>
    public bool MayRescale { get; init; }

    /// <summary>
    /// Whether, besides, the start is in mixed units, or one variable promises far more than the steps deliver.
    /// </summary>
    public bool HasStaleScales { get; init; }

    /// <summary>Whether a look around this point has found no way down.</summary>
    public bool IsExplored { get; init; }

    /// <summary>Whether f has been shown to fall without limit.</summary>
    public bool IsUnbounded { get; init; }

    /// <summary>Whether it would count as shown if x could go no further.</summary>
    public bool LooksEndless { get; init; }

    /// <summary>
    /// Whether a recent search met a wrong gradient, or ground where f is not finite, and noise is not to blame.
    /// </summary>
    public bool HasMetFault { get; init; }
}
