using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Logit loads over nested choices, and their derivatives. Costs and flows are by item, and shares by way.</summary>
internal static class ChoiceKernels
{
    /// <summary>Replaces costs by their shares, which are proportional to exp(−cost), and returns −ln Σ exp(−cost).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Logit(Span<double> costs)
    {
        var (least, sum) = (costs[0], 0.0);
        if (costs.Length == 1)
        {
            costs[0] = 1;
            return least;
        }

        foreach (var cost in costs[1..])
        {
            least = double.MinNative(least, cost);
        }

        foreach (ref var cost in costs)
        {
            sum += cost = cost == least ? 1 : Math.Exp(least - cost);
        }

        foreach (ref var weight in costs)
        {
            weight /= sum;
        }

        return least - Math.Log(sum);
    }

    /// <summary>From the arcs' costs, finds the choices' costs and the shares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Price(ChoiceView choices, Span<double> costs, Span<double> shares)
    {
        for (var choice = choices.ArcCount; choice < choices.ItemCount; choice++)
        {
            var (first, end) = choices.WaysOf(choice);
            for (var way = first; way < end; way++)
            {
                shares[way] = choices.SumAlong(way, costs);
            }

            costs[choice] = Logit(shares[first..end]);
        }
    }

    /// <summary>Passes each choice's flow on to the items of its ways.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Load(ChoiceView choices, ReadOnlySpan<double> shares, Span<double> flows)
    {
        for (var choice = choices.ItemCount - 1; choice >= choices.ArcCount; choice--)
        {
            for (var (way, end) = choices.WaysOf(choice); way < end; way++)
            {
                choices.AddAlong(way, flows[choice] * shares[way], flows);
            }
        }
    }

    /// <summary>From the rates at which the arcs' costs rise, finds those of the choices' and the ways' costs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void PriceRises(ChoiceView choices, ReadOnlySpan<double> shares, Span<double> rises, Span<double> wayRises)
    {
        for (var choice = choices.ArcCount; choice < choices.ItemCount; choice++)
        {
            var mean = 0.0;
            for (var (way, end) = choices.WaysOf(choice); way < end; way++)
            {
                mean += shares[way] * (wayRises[way] = choices.SumAlong(way, rises));
            }

            rises[choice] = mean;
        }
    }

    /// <summary>From those, finds the rates at which the items' flows fall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LoadFalls(
        ChoiceView choices,
        ReadOnlySpan<double> shares,
        ReadOnlySpan<double> flows,
        ReadOnlySpan<double> rises,
        ReadOnlySpan<double> wayRises,
        Span<double> falls)
    {
        falls.Clear();
        for (var choice = choices.ItemCount - 1; choice >= choices.ArcCount; choice--)
        {
            for (var (way, end) = choices.WaysOf(choice); way < end; way++)
            {
                choices.AddAlong(way, shares[way] * (falls[choice] + (flows[choice] * (wayRises[way] - rises[choice]))), falls);
            }
        }
    }
}
