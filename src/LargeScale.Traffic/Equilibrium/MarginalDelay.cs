namespace LargeScale.Traffic;

/// <summary>The time that one more vehicle adds to everybody's. Its user equilibrium is the system optimum.</summary>
internal sealed class MarginalDelay(DelayFunction delay) : DelayFunction
{
    public override double Time(Link link, double volume) =>
        delay.Time(link, volume) + (volume > 0 ? volume * delay.Slope(link, volume) : 0);

    public override double Integral(Link link, double volume) => volume * delay.Time(link, volume);
}
