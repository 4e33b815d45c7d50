using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Cholesky;

/// <summary>
/// The shape of the Cholesky factor under one ordering, found in about the time of the matrix's size and not the factor's.
/// Columns are known by their place in the ordering.
/// </summary>
internal sealed class EliminationTree
{
    /// <param name="matrix">A matrix with a symmetric pattern.</param>
    /// <param name="order">The variables in the order of their elimination.</param>
    public EliminationTree(CsrMatrix matrix, int[] order)
    {
        int[] places = Invert(order);
        Order = order;
        Parents = FindParents(matrix.View, order, places);
        Postorder = Traverse(Parents);
        (Counts, Operations) = CountColumns(matrix.View, places);
    }

    public int[] Order { get; }

    /// <summary>Each column's first row below the diagonal, or −1.</summary>
    public int[] Parents { get; }

    public int[] Postorder { get; }

    /// <summary>How many entries each column of the factor has, with its diagonal.</summary>
    public int[] Counts { get; }

    /// <summary>The floating-point operations of a factorisation.</summary>
    public double Operations { get; }

    /// <summary>
    /// Lists a forest, whose parents follow their children, so that each subtree is one run that ends in its root.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int[] Traverse(ReadOnlySpan<int> parents)
    {
        int[] sizes = new int[parents.Length], ends = new int[parents.Length], postorder = new int[parents.Length];
        for (int node = 0; node < parents.Length; node++)
        {
            sizes[node]++;
            if (parents[node] >= 0)
            {
                sizes[parents[node]] += sizes[node];
            }
        }

        // Each node takes the last free run within its parent's.
        for (int node = parents.Length - 1, rootsEnd = parents.Length; node >= 0; node--)
        {
            ref int end = ref parents[node] < 0 ? ref rootsEnd : ref ends[parents[node]];
            postorder[ends[node] = end - 1] = node;
            end -= sizes[node];
        }

        return postorder;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Invert(int[] order)
    {
        int[] places = new int[order.Length];
        for (int place = 0; place < order.Length; place++)
        {
            places[order[place]] = place;
        }

        return places;
    }

    /// <summary>Liu's algorithm, with path compression.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] FindParents(CsrView matrix, int[] order, int[] places)
    {
        int[] parents = new int[order.Length], shortcuts = new int[order.Length];
        for (int row = 0; row < order.Length; row++)
        {
            (parents[row], shortcuts[row]) = (-1, row);
            foreach (int variable in matrix.ColumnsOf(order[row]))
            {
                for (int node = places[variable], next; node < row; node = next)
                {
                    (next, shortcuts[node]) = (shortcuts[node], row);
                    parents[node] = next == node ? row : parents[node];
                }
            }
        }

        return parents;
    }

    /// <summary>
    /// Gilbert, Ng and Peyton's counts. A row of the factor is a subtree. It adds 1 at each of its leaves and takes 1 away
    /// where two of them meet and above its root, so that summing over a column's descendants counts the rows that hold it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Counts, double Operations) CountColumns(CsrView matrix, int[] places)
    {
        int n = places.Length;
        int[] counts = new int[n], lastSeen = new int[n], sets = new int[n], parents = Parents;
        for (int node = 0; node < n; node++)
        {
            (lastSeen[node], sets[node]) = (-1, node);
        }

        double operations = 0;
        foreach (int column in Postorder)
        {
            // An entry that is no leaf meets the last one at itself, and so adds nothing.
            counts[column] += lastSeen[column] < 0 ? 1 : 0;
            foreach (int variable in matrix.ColumnsOf(Order[column]))
            {
                if (places[variable] is int row && row > column)
                {
                    counts[column]++;
                    if (lastSeen[row] >= 0)
                    {
                        counts[DisjointSets.Find(sets, lastSeen[row])]--;
                    }

                    lastSeen[row] = column;
                }
            }

            operations += (double)counts[column] * counts[column];
            if (parents[column] is int parent and >= 0)
            {
                counts[parent] += counts[column] - 1;
                sets[column] = parent;
            }
        }

        return (counts, operations);
    }
}
