namespace LargeScale.Traffic;

/// <summary>Keeps a group's detours within their share of memory, by asking more of each while they overrun.</summary>
/// <remarks>Far from equilibrium, detours are many and long, and seldom merge. A few hold most of the excess.</remarks>
internal sealed class DetourBudget(int origins, double mostArcs)
{
    // An arc of a detour takes about 16 bytes in all. A small problem may have more for each pair, and gains by it.
    private const double ArcsPerPair = 1.75, ArcsAlwaysAllowed = 16e6;

    // The pressure changes by this factor after each origin, within these limits.
    private const double Step = 1.5, LeastPressure = 0.5, MostPressure = 1000;

    private int _originsLeft, _arcs;

    /// <summary>Zero while the detours fit. Above that, one must be worth so many times the mean more to be listed.</summary>
    public double Pressure { get; private set; }

    /// <summary>By what factor the detours so far are likely to grow.</summary>
    public double Growth => Math.Min((double)origins / (origins - _originsLeft), mostArcs / (_arcs + 1));

    public static DetourBudget For(OriginGroup group, int allOrigins)
    {
        var (origins, pairs) = (group.Origins.Length, group.Origins.Sum(origin => (long)origin.MostPairs));
        return new DetourBudget(origins, Math.Max(ArcsPerPair * pairs, ArcsAlwaysAllowed * origins / allOrigins));
    }

    public void Begin() => (_originsLeft, _arcs) = (origins, 0);

    /// <summary>Notes how many arcs are listed after one more origin.</summary>
    public void Follow(int arcs)
    {
        Pressure = arcs - _arcs > (mostArcs - _arcs) / _originsLeft
            ? Math.Clamp(Pressure * Step, LeastPressure, MostPressure)
            : Pressure > LeastPressure ? Pressure / Step : 0;
        (_originsLeft, _arcs) = (_originsLeft - 1, arcs);
    }
}
