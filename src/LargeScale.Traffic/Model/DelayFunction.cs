namespace LargeScale.Traffic;

/// <summary>How a link's travel time rises with its volume. Derive from this class to use your own.</summary>
/// <remarks>
/// Time must be finite, continuous, never negative and never falling, for every volume from zero up. Volume is in
/// passenger-car equivalents and includes the preload. The methods are called from several threads at once.
/// </remarks>
public abstract class DelayFunction
{
    /// <summary>Wraps a formula for time, given the link and its volume. Its slope and integral are found numerically.</summary>
    public static DelayFunction From(Func<Link, double, double> time)
    {
        ArgumentNullException.ThrowIfNull(time);
        return new Formula(time);
    }

    /// <summary>Travel time at a volume.</summary>
    public abstract double Time(Link link, double volume);

    /// <summary>The derivative of time by volume. The default takes differences.</summary>
    public virtual double Slope(Link link, double volume)
    {
        var step = Calculus.DifferenceStep(link, volume);
        var below = Math.Max(0, volume - step);
        return (Time(link, volume + step) - Time(link, below)) / (volume + step - below);
    }

    /// <summary>The integral of time from zero to a volume. The default uses adaptive quadrature.</summary>
    public virtual double Integral(Link link, double volume) => Calculus.Integrate(this, link, 0, volume);

    /// <summary>Whether time on this link is known to be undefined at zero capacity.</summary>
    internal virtual bool NeedsCapacity(Link link) => false;

    private sealed class Formula(Func<Link, double, double> time) : DelayFunction
    {
        public override double Time(Link link, double volume) => time(link, volume);
    }
}
