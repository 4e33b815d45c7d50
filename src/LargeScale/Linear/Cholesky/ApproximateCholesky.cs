using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Cholesky;

/// <summary>
/// Kyng and Sachdeva's factorisation of a Laplacian. Eliminating a node joins its neighbours by a random tree whose expectation
/// is their clique, so the number of edges never grows. The samples are the same on every run.
/// </summary>
internal sealed class ApproximateCholesky
{
    private readonly CsrMatrix _laplacian;

    /// <summary>The nodes in the order of their elimination, and each node's place in it. All else goes by place.</summary>
    private readonly int[] _order, _places;
    private readonly int[] _firstEdges, _starts, _slots;
    private readonly double[] _leaks, _inversePivots, _x;
    private readonly Edge[] _edges;
    private Entry[] _entries = [];
    private Neighbour[] _neighbours = new Neighbour[64];

    public ApproximateCholesky(CsrMatrix laplacian)
    {
        int n = laplacian.Rows;
        (_laplacian, _order, _places, _firstEdges) = (laplacian, new int[n], new int[n], new int[n]);
        (_starts, _slots, _leaks, _inversePivots, _x) = (new int[n + 1], new int[n], new double[n], new double[n], new double[n]);
        _edges = LargeArray.Allocate<Edge>(laplacian.NonZeros / 2);
    }

    /// <summary>The factor's entries.</summary>
    public int Length => _starts[^1];

    /// <summary>Factorises the Laplacian's present values.</summary>
    /// <param name="leak">By how much each diagonal entry exceeds the rest of its row.</param>
    /// <param name="diagonal">The diagonal.</param>
    /// <param name="weakShare">An edge below this share of both its nodes' diagonals is kept on the diagonal alone.</param>
    /// <param name="mayContinue">Asked now and then. If it says no, the factor is of no use.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(double leak, ReadOnlySpan<double> diagonal, double weakShare, Func<bool> mayContinue)
    {
        Order(diagonal, weakShare);
        Load(leak, diagonal, weakShare);
        Array.Clear(_starts);
        for (int node = 0; node < _order.Length && (node % Blocks.LeastWork != 0 || mayContinue()); node++)
        {
            Eliminate(node);
        }
    }

    /// <summary>x ≈ L⁻¹b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> b, Span<double> x)
    {
        (double[] work, int[] starts, Entry[] entries, int[] order) = (_x, _starts, _entries, _order);
        for (int node = 0; node < work.Length; node++)
        {
            work[node] = b[order[node]];
        }

        for (int node = 0; node < work.Length; node++)
        {
            double load = work[node];
            for (nint k = starts[node], end = starts[node + 1]; k < end; k++)
            {
                work.At(entries.At(k).Node) += entries.At(k).Share * load;
            }
        }

        for (int node = work.Length - 1; node >= 0; node--)
        {
            double sum = work[node] * _inversePivots[node];
            for (nint k = starts[node], end = starts[node + 1]; k < end; k++)
            {
                sum += entries.At(k).Share * work.At(entries.At(k).Node);
            }

            x[order[node]] = work[node] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsStrong(double weight, double near, double far, double weakShare) =>
        weight > weakShare * double.MinNative(near, far);

    /// <summary>Nodes with few strong edges go first, and those with equally many in a random order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Order(ReadOnlySpan<double> diagonal, double weakShare)
    {
        CsrView matrix = _laplacian.View;
        for (int node = 0; node < _order.Length; node++)
        {
            int degree = 0;
            for (int k = matrix.Starts[node]; k < matrix.Starts[node + 1]; k++)
            {
                degree += IsStrong(-matrix.Values[k], diagonal[node], diagonal[matrix.Columns[k]], weakShare) ? 1 : 0;
            }

            (_order[node], _x[node]) = (node, degree + (Math.Abs(Jitter.At(node, 0)) / 2));
        }

        Array.Sort(_x, _order);
        for (int place = 0; place < _order.Length; place++)
        {
            _places[_order[place]] = place;
        }
    }

    /// <summary>Lists each strong edge under the node of it that goes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(double leastLeak, ReadOnlySpan<double> diagonal, double weakShare)
    {
        CsrView matrix = _laplacian.View;
        for (int node = 0, edges = 0; node < _order.Length; node++)
        {
            (int place, int first, double leak) = (_places[node], -1, leastLeak);
            for (int k = matrix.Starts[node]; k < matrix.Starts[node + 1]; k++)
            {
                (int far, double weight) = (matrix.Columns[k], -matrix.Values[k]);
                if (!IsStrong(weight, diagonal[node], diagonal[far], weakShare))
                {
                    leak += double.MaxNative(weight, 0);
                }
                else if (_places[far] > place)
                {
                    _edges[edges] = new Edge(_places[far], first, weight);
                    first = edges++;
                }
            }

            (_firstEdges[place], _leaks[place]) = (first, leak);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(int node)
    {
        Span<Neighbour> neighbours = Gather(node);
        neighbours.Sort();
        double total = 0;
        foreach (ref Neighbour neighbour in neighbours)
        {
            neighbour.Below = total += neighbour.Weight;
        }

        (double inverse, int count) = (1 / (total + _leaks[node]), _starts[node]);
        if (count + neighbours.Length > _entries.Length)
        {
            Array.Resize(ref _entries, checked(2 * (count + neighbours.Length)));
        }

        (_inversePivots[node], _starts[node + 1]) = (inverse, count + neighbours.Length);
        for (int i = 0; i < neighbours.Length; i++)
        {
            ref Neighbour light = ref neighbours[i];
            _entries[count + i] = new Entry(light.Node, light.Weight * inverse);
            _leaks[light.Node] += light.Weight * inverse * _leaks[node];
            if (i + 1 < neighbours.Length)
            {
                // One heavier neighbour, drawn by weight, takes this one's edges to all of them.
                double above = total - light.Below, draw = total - (above * ((2 * Math.Abs(Jitter.At(count + i, 1))) - 1));
                int heavy = neighbours[FirstReaching(neighbours, i + 1, draw)].Node, first = Math.Min(light.Node, heavy);
                _edges[light.Edge] = new Edge(Math.Max(light.Node, heavy), _firstEdges[first], light.Weight * inverse * above);
                _firstEdges[first] = light.Edge;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstReaching(ReadOnlySpan<Neighbour> neighbours, int low, double weight)
    {
        for (int length = neighbours.Length - low; length > 1; length -= length / 2)
        {
            low += neighbours[low + (length / 2) - 1].Below < weight ? length / 2 : 0;
        }

        return low;
    }

    /// <summary>A node's neighbours, with parallel edges merged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Neighbour> Gather(int node)
    {
        int count = 0;
        for (int edge = _firstEdges[node]; edge >= 0; edge = _edges[edge].Next)
        {
            (int far, _, double weight) = _edges[edge];
            if (_slots[far] < count && _neighbours[_slots[far]].Node == far)
            {
                _neighbours[_slots[far]].Weight += weight;
                continue;
            }

            if (count == _neighbours.Length)
            {
                Array.Resize(ref _neighbours, 2 * count);
            }

            _neighbours[_slots[far] = count++] = new Neighbour { Node = far, Edge = edge, Weight = weight };
        }

        return _neighbours.AsSpan(0, count);
    }

    private readonly record struct Edge(int Far, int Next, double Weight);

    private readonly record struct Entry(int Node, double Share);

    private struct Neighbour : IComparable<Neighbour>
    {
        /// <summary>The neighbour, and the room of an edge to it.</summary>
        public int Node, Edge;

        /// <summary>Its weight, and the sum of that and all lighter ones.</summary>
        public double Weight, Below;

        public readonly int CompareTo(Neighbour other) => Weight < other.Weight ? -1 : Weight > other.Weight ? 1 : 0;
    }
}
