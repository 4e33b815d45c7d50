using System.Runtime.CompilerServices;

namespace LargeScale.Flows;

/// <summary>Bellman and Ford's search for a cycle round which any amount can flow at a profit.</summary>
internal static class NegativeCycles
{
    /// <summary>
    /// Each arc is made dearer by this share of its cost, so that rounding cannot make a free cycle look profitable.
    /// </summary>
    private const double Rounding = 1e-12;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Exist(FlowNetwork network, Func<bool> mayContinue)
    {
        List<(int From, int To, double Cost)> moves = OpenMoves(network);
        (double[] distances, int[] parents) = (new double[network.Supplies.Length], new int[network.Supplies.Length]);
        Array.Fill(parents, -1);
        for (bool hasChanged = true; hasChanged && mayContinue();)
        {
            hasChanged = false;
            foreach ((int from, int to, double cost) in moves)
            {
                double distance = distances[from] + cost + (Rounding * (Math.Abs(cost) - distances[from]));
                if (distance < distances[to])
                {
                    (distances[to], parents[to], hasChanged) = (distance, from, true);
                }
            }

            if (HasCycle(parents))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The directions of linear arcs that no bound stops.</summary>
    private static List<(int From, int To, double Cost)> OpenMoves(FlowNetwork network)
    {
        bool[] isCurved = new bool[network.Tails.Length];
        foreach (ref readonly CurvedArc curved in network.Curved)
        {
            isCurved[curved.Arc] = true;
        }

        List<(int, int, double)> moves = [];
        for (int arc = 0; arc < isCurved.Length; arc++)
        {
            bool isLinear = !isCurved[arc] && network.Quadratic[arc] == 0;
            if (isLinear && double.IsInfinity(network.Box.Upper[arc]))
            {
                moves.Add((network.Tails[arc], network.Heads[arc], network.Linear[arc]));
            }

            if (isLinear && double.IsInfinity(network.Box.Lower[arc]))
            {
                moves.Add((network.Heads[arc], network.Tails[arc], -network.Linear[arc]));
            }
        }

        return moves;
    }

    private static bool HasCycle(int[] parents)
    {
        int[] walks = new int[parents.Length];
        for (int start = 0; start < parents.Length; start++)
        {
            int node = start;
            for (; node >= 0 && walks[node] == 0; node = parents[node])
            {
                walks[node] = start + 1;
            }

            if (node >= 0 && walks[node] == start + 1)
            {
                return true;
            }
        }

        return false;
    }
}
