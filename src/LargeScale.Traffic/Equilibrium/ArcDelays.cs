using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Each arc's time as a function of its assigned volume: a fixed part, and a delay that rises.</summary>
/// <remarks>BPR links with one power add up to a single term, which spares most calls of a delay function.</remarks>
internal sealed class ArcDelays
{
    // Below this relative change in volume, the cubic through both ends' delays and slopes is integrated instead.
    private const double SmallChange = 0.02;

    // A concave function has no slope at zero, so slopes are taken at no less than this share of capacity.
    private const double LeastLoad = 1e-12;

    private readonly PowerTerm[] _powers;
    private readonly (Link Link, DelayFunction Delay)[][] _others;

    public ArcDelays(RoadGraph graph, AssignmentPrinciple principle)
    {
        (FixedTimes, Varies) = (new double[graph.ArcCount], new bool[graph.ArcCount]);
        _powers = new PowerTerm[graph.ArcCount];
        _others = new (Link, DelayFunction)[graph.ArcCount][];
        var marginal = principle == AssignmentPrinciple.SystemOptimum;
        var others = new List<(Link, DelayFunction)>();
        for (var arc = 0; arc < graph.ArcCount; arc++)
        {
            others.Clear();
            _powers[arc].Power = 1;
            foreach (var position in graph.ArcLinks[arc])
            {
                var link = graph.Links[position];
                if (!link.IsOpen)
                {
                    FixedTimes[arc] = double.PositiveInfinity;
                }
                else if (link.Delay is not BprDelay bpr || !TryAddBpr(arc, link, bpr, marginal))
                {
                    others.Add((link, marginal ? new MarginalDelay(link.Delay) : link.Delay));
                }
            }

            _others[arc] = others.Count > 0 ? [.. others] : [];
            Varies[arc] = others.Count > 0 || _powers[arc].Factor > 0;
        }
    }

    /// <summary>The part of each arc's time that does not depend on volume. It is infinite if a link is closed.</summary>
    public double[] FixedTimes { get; }

    /// <summary>Whether each arc has a delay at all.</summary>
    public bool[] Varies { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ArcPoint At(int arc, double volume)
    {
        volume = Math.Max(volume, 0);
        ref var term = ref _powers[arc];
        var load = volume * term.InverseCapacity;
        var perLoad = term.Factor * Power(Math.Max(load, LeastLoad), term.Power - 1);
        var delay = load >= LeastLoad || term.Power >= 1 ? perLoad * load : term.Factor * Math.Pow(load, term.Power);
        var point = new ArcPoint(volume, delay, perLoad * term.Power * term.InverseCapacity);
        return _others[arc].Length == 0 ? point : AddOthers(arc, point);
    }

    /// <summary>The integral of the delay from no volume to a point.</summary>
    public double Integral(int arc, in ArcPoint point)
    {
        var sum = PowerIntegral(arc, point);
        foreach (var (link, delay) in _others[arc])
        {
            sum += delay.Integral(link, link.Preload + point.Volume) - delay.Integral(link, link.Preload);
        }

        return sum;
    }

    /// <summary>The integral, over a change in volume, of the delay's rise since the start. It does not cancel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double IntegralOfRise(int arc, in ArcPoint from, in ArcPoint to, double change)
    {
        var rise = to.Delay - from.Delay;
        if (Math.Abs(change) <= SmallChange * from.Volume)
        {
            return change * ((rise / 2) + (change * (from.Slope - to.Slope) / 12));
        }

        var integral = PowerIntegral(arc, to) - PowerIntegral(arc, from);
        foreach (var (link, delay) in _others[arc])
        {
            integral += Calculus.Integrate(delay, link, link.Preload + from.Volume, link.Preload + to.Volume, tolerance: 1e-8);
        }

        return Math.Clamp(integral - (from.Delay * change), 0, Math.Abs(rise * change));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Power(double x, double power) => power switch
    {
        3 => x * x * x,
        0 => 1,
        1 => x,
        0.5 => Math.Sqrt(x),
        2 => x * x,
        4 => x * x * (x * x),
        _ => Math.Pow(x, power),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double PowerIntegral(int arc, in ArcPoint point)
    {
        ref var term = ref _powers[arc];
        var load = point.Volume * term.InverseCapacity;
        var delay = _others[arc].Length == 0 ? point.Delay : term.Factor * Math.Pow(load, term.Power);
        return point.Volume * delay / (term.Power + 1);
    }

    private ArcPoint AddOthers(int arc, ArcPoint point)
    {
        var (time, slope) = (point.Delay, point.Slope);
        foreach (var (link, delay) in _others[arc])
        {
            var volume = link.Preload + point.Volume;
            var linkTime = delay.Time(link, volume);
            time += linkTime is >= 0 and < double.PositiveInfinity
                ? linkTime
                : throw Require.Invalid(
                    $"The time on link '{link.Id}' must be finite and zero or more, but is {linkTime} at volume {volume}.");
            var linkSlope = delay.Slope(link, volume);
            slope += linkSlope is > 0 and < double.PositiveInfinity ? linkSlope : 0;
        }

        return new ArcPoint(point.Volume, time, slope);
    }

    private bool TryAddBpr(int arc, Link link, BprDelay bpr, bool marginal)
    {
        if (!bpr.NeedsCapacity(link) || double.IsInfinity(link.Capacity))
        {
            FixedTimes[arc] += bpr.Time(link, 0);
            return true;
        }

        ref var term = ref _powers[arc];
        if (link.Preload > 0 || (term.Factor > 0 && term.Power != bpr.Beta))
        {
            return false;
        }

        // The term is scaled to its least capacity, so that no ratio of capacities can overflow.
        var inverse = Math.Max(term.InverseCapacity, 1 / link.Capacity);
        var factor = link.FreeFlowTime * bpr.Alpha * (marginal ? bpr.Beta + 1 : 1);
        term.Factor *= Math.Pow(term.InverseCapacity / inverse, bpr.Beta);
        term.Factor += factor * Math.Pow(1 / link.Capacity / inverse, bpr.Beta);
        (term.InverseCapacity, term.Power) = (inverse, bpr.Beta);
        FixedTimes[arc] += link.FreeFlowTime;
        return true;
    }

    /// <summary>Factor × (volume × InverseCapacity)^Power.</summary>
    private struct PowerTerm
    {
        public double Factor;
        public double InverseCapacity;
        public double Power;
    }
}

/// <summary>An arc's delay and its slope at one assigned volume.</summary>
internal readonly record struct ArcPoint(double Volume, double Delay, double Slope);
