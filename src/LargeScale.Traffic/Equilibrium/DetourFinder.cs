using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>One thread's means to compare an origin's bush with its shortest paths, and to find its detours.</summary>
/// <remarks>
/// The basic arcs form a tree. Each side arc closes a detour with it, and so does the shortest path to a vertex whose basic arc
/// is on none. Detours that take flow from one arc share its flow out. So all can move at once: their box lies inside the
/// origin's feasible flows, as in Dembo and Sahi's Remark 5.4.
/// </remarks>
internal sealed class DetourFinder(Bush bush)
{
    // Under pressure, a side arc need be worth only this share of what a new detour must: its flow is known to have been wanted.
    private const double SideShare = 0.25;

    // A move that saves nothing may make way for one that does. It claims as if it saved this share of the mean.
    private const double ShareOfMeanSaving = 0.01;

    private readonly int[] _slackSlots = new int[bush.Graph.ArcCount + 1];
    private readonly double[] _excesses = new double[bush.Graph.ArcCount + 1], _claims = new double[bush.Graph.ArcCount + 1];
    private readonly bool[] _hasDetour = new bool[bush.Graph.ArcCount + 1];
    private Found[] _found = [];
    private int[] _gaining = [], _losing = [];
    private int _slackCount, _foundCount, _gainCount, _lossCount;
    private double _excess, _largestExcess, _meanSlack;

    /// <summary>What an origin's trips pay above their shortest paths: a sum with no negative term to cancel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Price(Origin origin, ShortestPaths paths, int lane)
    {
        bush.Unpack(origin);
        bush.Load(origin);
        _slackCount = BushKernels.ListSlack(bush.Arcs.AsSpan(0, bush.Count), paths.Tight, lane, _slackSlots);

        // The mean slack counts the trips too, so that it vanishes when only a trickle is left on the wrong arcs.
        var (excess, largest, flow) = (0.0, 0.0, double.Epsilon + bush.Flows[0]);
        for (var at = 0; at < _slackCount; at++)
        {
            var slot = _slackSlots[at];
            excess += _excesses[at] = bush.Flows[slot] * (paths.Slack(lane, bush.Arcs[slot]) * paths.Metric.Unit);
            (largest, flow) = (double.MaxNative(largest, _excesses[at]), flow + bush.Flows[slot]);
        }

        (_excess, _largestExcess, _meanSlack) = (excess, largest, excess / flow / paths.Metric.Unit);
        return excess;
    }

    /// <summary>Gives a group the detours of the origin that was last priced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(ShortestPaths paths, int lane, DetourGroup group)
    {
        (_foundCount, _gainCount, _lossCount) = (0, 0, 0);
        Array.Clear(_claims, 0, bush.Count);
        Array.Clear(_hasDetour, 0, bush.Count);

        // Rounding must not lift the mean above them all.
        var (mean, unit) = (Math.Min(_excess / Math.Max(_slackCount, 1), _largestExcess), paths.Metric.Unit);
        foreach (var slot in bush.Sides)
        {
            if (group.Pressure == 0 || Worth(slot, paths, lane) * unit >= SideShare * group.Pressure * mean)
            {
                FindSideDetour(slot, paths, lane);
            }
        }

        // Only arcs that add at least the mean to the excess get a new detour. That keeps the box small.
        var least = (1 + group.Pressure) * mean;
        for (var at = 0; at < _slackCount; at++)
        {
            var place = _excesses[at] >= least ? LastSlackPlace(bush.HeadOf(_slackSlots[at]), paths, lane) : 0;
            if (place > 0 && !_hasDetour[place])
            {
                _hasDetour[place] = true;
                FindShortestDetour(place, paths, lane);
            }
        }

        foreach (ref var found in _found.AsSpan(0, _foundCount))
        {
            Report(found, group);
        }
    }

    /// <summary>A side arc's flow may have nowhere to go until the basic arcs' way to its head is mended.</summary>
    /// <returns>The last place on the way to this one whose basic arc lies on no shortest path, or the origin's.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LastSlackPlace(int place, ShortestPaths paths, int lane)
    {
        while (place > 0 && paths.IsTight(lane, bush.Arcs[place]))
        {
            place = bush.Tails[place];
        }

        return place;
    }

    /// <summary>What a side arc and its basic arc add to the excess, and what its flow may save by making way.</summary>
    private double Worth(int slot, ShortestPaths paths, int lane) =>
        (bush.Flows[slot] * (paths.Slack(lane, bush.Arcs[slot]) + _meanSlack))
        + (bush.Flows[bush.HeadOf(slot)] * paths.Slack(lane, bush.Arcs[bush.HeadOf(slot)]));

    /// <summary>A claim grows with the flow that could move and with its saving, but slowly, so that none starves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Claim(ReadOnlySpan<int> slots, double flow, long saving)
    {
        var claim = Math.Sqrt(flow + double.Epsilon) * Math.Sqrt(Math.Max(saving, 0) + (ShareOfMeanSaving * _meanSlack) + 1);
        DetourKernels.Claim(slots, claim, _claims);
        return claim;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindSideDetour(int slot, ShortestPaths paths, int lane)
    {
        ref var found = ref Begin(out var gaining, out var losing);
        var place = bush.HeadOf(gaining[0] = slot);
        var (gains, losses) = DetourKernels.Converge(bush.Tails, bush.Tails[slot], place, gaining[1..], losing);
        gaining = gaining[..(gains + 1)];
        var side = DetourKernels.Measure(gaining, bush.Arcs, bush.Flows, paths.Metric.Weights, paths.Tight);
        var saving = End(ref found, gaining, losing[..losses], side, paths);
        found.BackwardClaim = Claim(gaining, side.Flow, -saving);
        _hasDetour[place] |= ((side.TightLanes >> lane) & 1) != 0;
    }

    /// <summary>Follows the shortest path back from a place until it meets the basic arcs' way there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindShortestDetour(int place, ShortestPaths paths, int lane)
    {
        ref var found = ref Begin(out var gaining, out var losing);
        var (arcTails, places, tails, weights) = (bush.Graph.Tails, bush.Places, bush.Tails, paths.Metric.Weights);
        var (vertex, basic, gains, losses, key, weight) = (bush.Graph.Heads[bush.Arcs[place]], place, 0, 0, 0UL, 0L);
        while (true)
        {
            var arc = gaining[gains++] = paths.LastArc(lane, vertex);
            (vertex, key, weight) = (arcTails[arc], key + ArcKeys.Of(arc), weight + weights[arc]);
            if (places[vertex] is not Bush.Unplaced and var met)
            {
                for (; basic > met; basic = tails[basic])
                {
                    losing[losses++] = basic;
                }

                // The place may lie on the part of that way that has been walked already.
                var length = basic == met ? losses : met < place ? losing[..losses].IndexOf(met) : -1;
                if (length >= 0)
                {
                    losses = length;
                    break;
                }
            }
        }

        End(ref found, gaining[..gains], losing[..losses], new Stretch(key, weight, 0, 0), paths);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Found Begin(out Span<int> gaining, out Span<int> losing)
    {
        gaining = Buffers.Grow(ref _gaining, _gainCount + bush.Graph.VertexCount, keep: _gainCount)[_gainCount..];
        losing = Buffers.Grow(ref _losing, _lossCount + bush.Graph.VertexCount, keep: _lossCount)[_lossCount..];
        return ref Buffers.Grow(ref _found, _foundCount + 1, keep: _foundCount)[_foundCount++];
    }

    /// <returns>What a move to the gaining stretch saves.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long End(ref Found found, Span<int> gaining, Span<int> losing, in Stretch gained, ShortestPaths paths)
    {
        var basic = DetourKernels.Measure(losing, bush.Arcs, bush.Flows, paths.Metric.Weights, paths.Tight);
        found = new Found
        {
            Key = gained.Key - basic.Key,
            Gaining = _gainCount..(_gainCount += gaining.Length),
            Losing = _lossCount..(_lossCount += losing.Length),
            ForwardClaim = Claim(losing, basic.Flow, basic.Weight - gained.Weight),
        };
        return basic.Weight - gained.Weight;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Report(in Found found, DetourGroup group)
    {
        Span<int> gaining = _gaining.AsSpan(found.Gaining), losing = _losing.AsSpan(found.Losing);
        var isSide = found.BackwardClaim > 0;
        var forward = DetourKernels.Grant(losing, found.ForwardClaim, _claims, bush.Flows);
        var backward = isSide ? DetourKernels.Grant(gaining, found.BackwardClaim, _claims, bush.Flows) : 0;
        if (group.AddRoom(found.Key, forward, backward))
        {
            group.Describe(found.Key, isSide ? ToArcs(gaining) : gaining, ToArcs(losing));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> ToArcs(Span<int> slots)
    {
        var arcs = bush.Arcs;
        foreach (ref var slot in slots)
        {
            slot = arcs[slot];
        }

        return slots;
    }

    /// <summary>A detour from the basic arcs. Its gaining stretch is in slots if flow can move back, and else in arcs.</summary>
    private struct Found
    {
        public ulong Key;
        public Range Gaining, Losing;
        public double ForwardClaim, BackwardClaim;
    }
}
