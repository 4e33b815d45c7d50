namespace LargeScale.Traffic;

/// <summary>What route flows must put on each arc to stay an equilibrium, as volumes and bounds on their multipliers.</summary>
/// <remarks>
/// Where the time has risen, the volume must stay. Where it has not, equilibrium does not fix the volume, which may be anything
/// that leaves the time as it is.
/// </remarks>
internal sealed class VolumeLimits
{
    // No flow takes an arc with this multiplier while there is another way, since exp underflows.
    private const double Barred = 1000;
    private const int Bisections = 60;

    private readonly TrafficState _traffic;
    private readonly double _unnoticedRise, _allTrips;

    /// <param name="traffic">The equilibrium.</param>
    /// <param name="choices">The choices. An arc that is in none has its volume whatever its multiplier.</param>
    /// <param name="unnoticedRise">The rise in time that counts as none.</param>
    /// <param name="tolerance">The volume that counts as none.</param>
    public VolumeLimits(TrafficState traffic, ChoiceView choices, double unnoticedRise, double tolerance)
    {
        (_traffic, _unnoticedRise) = (traffic, unnoticedRise);
        _allTrips = traffic.Classes.Sum(state => state.Pce * state.AssignedDemand);
        (Volumes, Lower, Upper) = (new double[choices.ArcCount], new double[choices.ArcCount], new double[choices.ArcCount]);
        var uses = new double[choices.ItemCount];
        for (var way = 0; way < choices.WayCount; way++)
        {
            choices.AddAlong(way, 1, uses);
        }

        for (var arc = 0; arc < Volumes.Length; arc++)
        {
            if (uses[arc] > 0 && traffic.Delays.Varies[arc])
            {
                (Volumes[arc], Lower[arc], Upper[arc]) = LimitOf(arc, traffic.Points[arc].Volume, tolerance);
            }
        }
    }

    public double[] Volumes { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The most by which a load misses a volume that binds it, given the dual's gradient.</summary>
    public double Mismatch(ReadOnlySpan<double> multipliers, ReadOnlySpan<double> gradient)
    {
        var worst = 0.0;
        for (var arc = 0; arc < multipliers.Length; arc++)
        {
            var isHeld = multipliers[arc] == (gradient[arc] > 0 ? Lower[arc] : Upper[arc]);
            worst = Math.Max(worst, isHeld ? 0 : Math.Abs(gradient[arc]));
        }

        return worst;
    }

    private (double Volume, double Lower, double Upper) LimitOf(int arc, double volume, double tolerance)
    {
        var idle = _traffic.Delays.At(arc, 0).Delay;
        bool IsIdleAt(double trial) => _traffic.Delays.At(arc, trial).Delay - idle <= _unnoticedRise;
        if (!IsIdleAt(volume))
        {
            return (volume, double.NegativeInfinity, double.PositiveInfinity);
        }

        var (most, beyond) = (volume, _allTrips);
        for (var step = 0; step < Bisections; step++)
        {
            var middle = (most + beyond) / 2;
            (most, beyond) = IsIdleAt(middle) ? (middle, beyond) : (most, middle);
        }

        return volume == 0 && most <= tolerance ? (0, Barred, Barred) : (most, 0, double.PositiveInfinity);
    }
}
