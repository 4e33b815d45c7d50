namespace LargeScale.Benchmarks.Quadratics;

/// <summary>The stiffness matrix of a graph of springs: a weighted Laplacian, plus a diagonal for the anchors.</summary>
internal sealed class Springs(int nodes)
{
    private readonly double[] _diagonal = new double[nodes];
    private readonly List<int> _rows = [], _columns = [];
    private readonly List<double> _values = [];

    /// <summary>Ties a node to a fixed point.</summary>
    public void Anchor(int node, double stiffness) => _diagonal[node] += stiffness;

    public void Join(int one, int other, double stiffness)
    {
        Anchor(one, stiffness);
        Anchor(other, stiffness);
        _rows.AddRange(one, other);
        _columns.AddRange(other, one);
        _values.AddRange(-stiffness, -stiffness);
    }

    public CsrMatrix ToMatrix()
    {
        IEnumerable<int> all = Enumerable.Range(0, nodes);
        return CsrMatrix.FromTriplets(nodes, nodes, [.. _rows, .. all], [.. _columns, .. all], [.. _values, .. _diagonal]);
    }
}
