namespace LargeScale.Traffic;

/// <summary>Finds the runs of steps that offer no choice, such as a road drawn with many shape nodes.</summary>
internal static class Chains
{
    /// <summary>The steps of each chain, in the order of travel. Closed loops, which no route can use, are left out.</summary>
    public static Groups Find(List<Step> steps, int vertexCount, IEnumerable<Gates> zones)
    {
        var (tails, heads) = (new int[steps.Count], new int[steps.Count]);
        for (var step = 0; step < steps.Count; step++)
        {
            (tails[step], heads[step]) = (steps[step].Tail, steps[step].Head);
        }

        var isGate = new bool[vertexCount];
        foreach (var zone in zones)
        {
            isGate[zone.Source] = isGate[zone.Sink] = true;
        }

        var next = Successors(tails, heads, isGate, out var isInner);
        var (starts, items) = (new List<int> { 0 }, new List<int>(steps.Count));
        for (var first = 0; first < steps.Count; first++)
        {
            if (isInner[tails[first]])
            {
                continue;
            }

            for (var step = first; step >= 0; step = next[step])
            {
                items.Add(step);
            }

            starts.Add(items.Count);
        }

        return new Groups([.. starts], [.. items]);
    }

    /// <summary>The one sensible step after each step, or -1. Turning back to the vertex just left is never sensible.</summary>
    private static int[] Successors(int[] tails, int[] heads, bool[] isGate, out bool[] isInner)
    {
        var (outbound, inbound) = (Groups.ByKey(tails, isGate.Length), Groups.ByKey(heads, isGate.Length));
        var next = new int[tails.Length];
        Array.Fill(next, -1);
        isInner = new bool[isGate.Length];
        for (var vertex = 0; vertex < isGate.Length; vertex++)
        {
            if (isGate[vertex])
            {
                continue;
            }

            if (inbound[vertex] is [var arriving] && outbound[vertex] is [var leaving])
            {
                (next[arriving], isInner[vertex]) = (leaving, true);
            }
            else if (inbound[vertex] is [var a, var b] && outbound[vertex] is [var c, var d] && tails[a] != tails[b])
            {
                var (backToA, backToB) = heads[c] == tails[a] ? (c, d) : (d, c);
                if (heads[backToA] == tails[a] && heads[backToB] == tails[b] && tails[a] != vertex && tails[b] != vertex)
                {
                    (next[a], next[b], isInner[vertex]) = (backToB, backToA, true);
                }
            }
        }

        return next;
    }
}
