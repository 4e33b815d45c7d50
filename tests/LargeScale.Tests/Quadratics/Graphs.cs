namespace LargeScale.Tests.Quadratics;

/// <summary>Laplacians of graphs of several kinds, each made positive definite by a few grounded nodes.</summary>
internal static class Graphs
{
    /// <summary>A grid in any number of dimensions, with its boundary grounded.</summary>
    public static CsrMatrix Grid(int side, int dimensions, Func<int, double>? weightAlong = null)
    {
        int size = (int)Math.Pow(side, dimensions);
        List<(int, int, double)> edges = [];
        for (int axis = 0, stride = 1; axis < dimensions; axis++, stride *= side)
        {
            for (int node = 0; node < size; node++)
            {
                int position = node / stride % side;
                edges.Add((node, position + 1 < side ? node + stride : -1, weightAlong?.Invoke(axis) ?? 1));
                if (position == 0)
                {
                    edges.Add((node, -1, weightAlong?.Invoke(axis) ?? 1));
                }
            }
        }

        return Laplacian(size, edges);
    }

    /// <summary>Three random edges for each node: an expander.</summary>
    public static CsrMatrix Expander(int size)
    {
        var random = new Random(size);
        (int, int, double) Edge(int k) => k % 4 == 0 ? (k / 4, -1, 0.01) : (k / 4, random.Next(size), 0.1 + random.NextDouble());
        return Laplacian(size, [.. Enumerable.Range(0, 4 * size).Select(Edge)]);
    }

    /// <summary>The matrix with its variables renumbered at random and scaled by up to this many decades.</summary>
    public static CsrMatrix Disguised(CsrMatrix matrix, bool isShuffled, double decades)
    {
        var random = new Random(1);
        int[] place = [.. Enumerable.Range(0, matrix.Rows)], columns = [.. matrix.ColumnIndices];
        random.Shuffle(isShuffled ? place : []);
        double[] scale = [.. place.Select(_ => Math.Pow(10, decades * (random.NextDouble() - 0.5)))], values = [.. matrix.Values];
        int[] rows =
            [.. Enumerable.Range(0, matrix.Rows).SelectMany(row => Enumerable.Repeat(row, matrix.View.ColumnsOf(row).Length))];
        return CsrMatrix.FromTriplets(
            matrix.Rows,
            matrix.Rows,
            [.. rows.Select(row => place[row])],
            [.. columns.Select(column => place[column])],
            [.. values.Select((value, k) => value * (scale[rows[k]] * scale[columns[k]]))]);
    }

    public static CsrMatrix Named(string kind) => kind switch
    {
        "line" => Grid(20_000, 1),
        "square" => Grid(200, 2),
        "anisotropic" => Grid(200, 2, axis => axis == 0 ? 0.01 : 1),
        "shuffled" => Disguised(Grid(200, 2), isShuffled: true, decades: 0),
        "scaled" => Disguised(Grid(200, 2), isShuffled: false, decades: 4),
        "hub" => CsrMatrix.FromCSparse(Grid(200, 2).ToCSparse().Add(
            Laplacian(40_000, [.. Enumerable.Range(1, 39_999).Select(node => (0, node, 1e-5))]).ToCSparse())),
        "cube" => Grid(30, 3),
        _ => Expander(40_000),
    };

    /// <summary>An edge to node −1 grounds its other end.</summary>
    public static CsrMatrix Laplacian(int size, List<(int From, int To, double Weight)> edges)
    {
        (int Row, int Column, double Value)[] entries =
        [
            .. edges.SelectMany(e => new[] { (e.From, e.From, e.Weight), (e.From, e.To, -e.Weight) }
                    .Concat([(e.To, e.To, e.Weight), (e.To, e.From, -e.Weight)]))
                .Where(entry => entry.Item1 >= 0 && entry.Item2 >= 0),
        ];
        return CsrMatrix.FromTriplets(
            size, size, [.. entries.Select(e => e.Row)], [.. entries.Select(e => e.Column)], [.. entries.Select(e => e.Value)]);
    }
}
