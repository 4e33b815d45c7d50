using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Passes over one origin's route trie. Each span by node must be as long as the trie.</summary>
internal static class TrieKernels
{
    /// <summary>The weight of the route to every node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Price(ReadOnlySpan<TrieNode> nodes, ReadOnlySpan<long> weights, Span<long> prices)
    {
        prices[0] = 0;
        for (var node = 1; node < nodes.Length; node++)
        {
            prices.At(node) = prices.At(nodes[node].Parent) + weights.At(nodes[node].Arc);
        }
    }

    /// <summary>Given the flow that ends at each node, adds the flow through each node to its arc.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Load(ReadOnlySpan<TrieNode> nodes, Span<double> nodeFlows, Span<double> arcFlows)
    {
        for (var node = nodes.Length - 1; node > 0; node--)
        {
            var flow = nodeFlows.At(node);
            nodeFlows.At(nodes[node].Parent) += flow;
            arcFlows.At(nodes[node].Arc) += flow;
        }
    }

    /// <summary>Lists the nodes, but for the root, whose routes are shortest paths.</summary>
    /// <returns>The number listed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ListShortest(
        ReadOnlySpan<TrieNode> nodes, ReadOnlySpan<byte> tight, int lane, Span<int> flags, Span<int> list)
    {
        var count = 0;
        flags[0] = 1;
        for (var node = 1; node < nodes.Length; node++)
        {
            var flag = flags.At(nodes[node].Parent) & (tight.At(nodes[node].Arc) >> lane);
            flags.At(node) = flag;
            list.At(count) = node;
            count += flag;
        }

        return count;
    }

    /// <summary>Keeps the nodes marked 1 and their ancestors, and replaces their marks by their new places.</summary>
    /// <returns>The number kept.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Compact(Span<TrieNode> nodes, Span<int> marks)
    {
        for (var node = nodes.Length - 1; node > 0; node--)
        {
            marks.At(nodes[node].Parent) |= marks.At(node);
        }

        var count = 1;
        marks[0] = 0;
        for (var node = 1; node < nodes.Length; node++)
        {
            var keep = marks.At(node);
            nodes.At(count) = new TrieNode(marks.At(nodes[node].Parent), nodes[node].Arc);
            marks.At(node) = count;
            count += keep;
        }

        return count;
    }

    /// <summary>Lists the arcs that only the first route uses, and those that only the second uses.</summary>
    /// <remarks>The marks, one for each arc, must be clear, and are left so.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (int First, int Second) Difference(
        ReadOnlySpan<TrieNode> nodes, int first, int second, Span<int> onlyFirst, Span<int> onlySecond, Span<bool> marks)
    {
        while (first > 0 && second > 0 && nodes.At(first).Arc == nodes.At(second).Arc)
        {
            (first, second) = (nodes.At(first).Parent, nodes.At(second).Parent);
        }

        var (firstCount, secondCount) = (0, 0);
        while (first != second)
        {
            for (; first > second; first = nodes.At(first).Parent)
            {
                onlyFirst.At(firstCount++) = nodes.At(first).Arc;
            }

            for (; second > first; second = nodes.At(second).Parent)
            {
                marks.At(onlySecond.At(secondCount++) = nodes.At(second).Arc) = true;
            }
        }

        // The routes may meet and part again on the way.
        var (firstKept, secondKept) = (0, 0);
        foreach (var arc in onlyFirst[..firstCount])
        {
            onlyFirst.At(firstKept) = arc;
            firstKept += marks.At(arc) ? 0 : 1;
            marks.At(arc) = false;
        }

        foreach (var arc in onlySecond[..secondCount])
        {
            onlySecond.At(secondKept) = arc;
            secondKept += marks.At(arc) ? 1 : 0;
            marks.At(arc) = false;
        }

        return (firstKept, secondKept);
    }
}
