namespace LargeScale.Traffic;

/// <summary>
/// Akçelik's function: t = t₀ + ¼ T (x − 1 + √((x − 1)² + 8 J x / c)), with x = v/c and c the capacity in the period T.
/// </summary>
public sealed class AkcelikDelay : DelayFunction
{
    /// <summary>Creates the function.</summary>
    /// <param name="delayParameter">J: about 0.1 for a freeway, up to 1.6 for a street with many interruptions.</param>
    /// <param name="period">The period T that demand and capacity refer to, in the links' unit of time.</param>
    public AkcelikDelay(double delayParameter = 0.1, double period = 60)
    {
        DelayParameter = Require.FinitePositive(delayParameter, "The Akcelik delay parameter");
        Period = Require.FinitePositive(period, "The Akcelik period");
    }

    /// <summary>The delay parameter J.</summary>
    public double DelayParameter { get; }

    /// <summary>The period T.</summary>
    public double Period { get; }

    /// <inheritdoc/>
    public override double Time(Link link, double volume)
    {
        var x = volume / link.Capacity;
        return link.FreeFlowTime + (Period / 4 * Hyperbola.Value(x - 1, 2 * Shift(link) * x));
    }

    // With s = 4J/c the bracket equals u + √(u² + s(2 − s)) − s, where u = x − 1 + s.

    /// <inheritdoc/>
    public override double Slope(Link link, double volume)
    {
        var shift = Shift(link);
        return Period / 4 / link.Capacity * Hyperbola.Slope((volume / link.Capacity) - 1 + shift, shift * (2 - shift));
    }

    /// <inheritdoc/>
    public override double Integral(Link link, double volume)
    {
        var shift = Shift(link);
        var mean = shift > 0 ? Hyperbola.Mean(shift - 1, volume / link.Capacity, shift * (2 - shift)) - shift : 0;
        return volume * (link.FreeFlowTime + (Period / 4 * mean));
    }

    internal override bool NeedsCapacity(Link link) => true;

    private double Shift(Link link) => 4 * DelayParameter / link.Capacity;
}
