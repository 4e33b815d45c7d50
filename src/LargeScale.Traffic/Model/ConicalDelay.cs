namespace LargeScale.Traffic;

/// <summary>
/// Spiess's conical function: t = t₀ (2 + √(α²(1 − x)² + β²) − α(1 − x) − β), with x = v/c and β = (2α − 1)/(2α − 2).
/// </summary>
public sealed class ConicalDelay : DelayFunction
{
    private readonly double _beta;

    /// <summary>Creates the function.</summary>
    /// <param name="alpha">The slope of t/t₀ at capacity, above 1. It plays the part of BPR's power.</param>
    public ConicalDelay(double alpha = 4)
    {
        Alpha = alpha is > 1 and < double.PositiveInfinity
            ? alpha
            : throw Require.Invalid($"The conical function's alpha must be finite and above 1, but is {alpha}.");
        _beta = ((2 * alpha) - 1) / ((2 * alpha) - 2);
    }

    /// <summary>The parameter α.</summary>
    public double Alpha { get; }

    /// <inheritdoc/>
    public override double Time(Link link, double volume) =>
        IsConstant(link) ? link.FreeFlowTime : link.FreeFlowTime * (2 - _beta + Hyperbola.Value(Excess(link, volume), Squared));

    /// <inheritdoc/>
    public override double Slope(Link link, double volume) =>
        IsConstant(link) ? 0 : link.FreeFlowTime * Alpha / link.Capacity * Hyperbola.Slope(Excess(link, volume), Squared);

    /// <inheritdoc/>
    public override double Integral(Link link, double volume) =>
        IsConstant(link)
            ? link.FreeFlowTime * volume
            : link.FreeFlowTime * volume * (2 - _beta + Hyperbola.Mean(-Alpha, Alpha * volume / link.Capacity, Squared));

    internal override bool NeedsCapacity(Link link) => link.FreeFlowTime > 0;

    private double Squared => _beta * _beta;

    private static bool IsConstant(Link link) => link.FreeFlowTime == 0 || double.IsInfinity(link.Capacity);

    private double Excess(Link link, double volume) => Alpha * ((volume / link.Capacity) - 1);
}
