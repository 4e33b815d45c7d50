namespace LargeScale.Cli.Generators;

/// <summary>
/// Free-boundary problems of Moré and Toraldo (1991), by five-point differences on the interior of a square grid.
/// The grid is the one whose number of points is nearest to the size asked for.
/// </summary>
internal static class GridProblems
{
    /// <summary>Elastic-plastic torsion of a square bar: −Δv = 5, with |v| at most the distance to the edge.</summary>
    public static Quadratic Torsion(int size)
    {
        var grid = new Grid(size);
        static double ToEdge(double x, double y) => Math.Min(Math.Min(x, 1 - x), Math.Min(y, 1 - y));
        return new Quadratic(
            grid.Stiffness(_ => 1, aspect: 1),
            grid.Sample((_, _) => -5 * grid.CellArea),
            grid.Sample((x, y) => -ToEdge(x, y)),
            grid.Sample(ToEdge));
    }

    /// <summary>A membrane under unit load, −Δv = 1, held between two wavy obstacles.</summary>
    public static Quadratic Obstacle(int size)
    {
        var grid = new Grid(size);
        static double Wave(double x, double y) => Math.Sin(9.2 * x) * Math.Sin(9.3 * y);
        return new Quadratic(
            grid.Stiffness(_ => 1, aspect: 1),
            grid.Sample((_, _) => -grid.CellArea),
            grid.Sample((x, y) => Math.Pow(Wave(x, y), 3)),
            grid.Sample((x, y) => Math.Pow(Wave(x, y), 2) + 0.02));
    }

    /// <summary>Pressure in a journal bearing: −∇·((1 + ε cos θ)³ ∇p) = ε sin θ on (0, 2π) × (0, 20), with p ≥ 0.</summary>
    public static Quadratic Bearing(int size)
    {
        const double Eccentricity = 0.1, Length = 20;
        var grid = new Grid(size);
        return new Quadratic(
            grid.Stiffness(x => Math.Pow(1 + (Eccentricity * Math.Cos(Math.Tau * x)), 3), aspect: Length / Math.Tau),
            grid.Sample((x, _) => -Math.Tau * Length * grid.CellArea * Eccentricity * Math.Sin(Math.Tau * x)),
            grid.Sample((_, _) => 0),
            grid.Sample((_, _) => double.PositiveInfinity));
    }

    /// <summary>Interior points of the unit square, numbered with y changing fastest.</summary>
    private sealed class Grid(int size)
    {
        private readonly int _side = (int)Math.Round(Math.Sqrt(size));

        public double CellArea => Spacing * Spacing;

        private double Spacing => 1.0 / (_side + 1);

        public double[] Sample(Func<double, double, double> function)
        {
            var values = new double[_side * _side];
            for (var point = 0; point < values.Length; point++)
            {
                var (i, j) = Math.DivRem(point, _side);
                values[point] = function((i + 1) * Spacing, (j + 1) * Spacing);
            }

            return values;
        }

        /// <summary>−∇·(w(x) ∇v) with v = 0 on the edge, on a rectangle of the given height over width.</summary>
        public CsrMatrix Stiffness(Func<double, double> weight, double aspect)
        {
            var n = _side * _side;
            var rowStarts = new int[n + 1];
            var columns = new int[(5 * n) - (4 * _side)];
            var values = new double[columns.Length];
            var count = 0;
            for (var point = 0; point < n; point++)
            {
                var (i, j) = Math.DivRem(point, _side);
                var west = weight((i + 0.5) * Spacing) * aspect;
                var east = weight((i + 1.5) * Spacing) * aspect;
                var vertical = weight((i + 1) * Spacing) / aspect;
                AddIf(i > 0, point - _side, -west);
                AddIf(j > 0, point - 1, -vertical);
                AddIf(true, point, west + east + (2 * vertical));
                AddIf(j < _side - 1, point + 1, -vertical);
                AddIf(i < _side - 1, point + _side, -east);
                rowStarts[point + 1] = count;
            }

            return new CsrMatrix(n, n, rowStarts, columns, values);

            void AddIf(bool isInterior, int column, double value)
            {
                if (isInterior)
                {
                    columns[count] = column;
                    values[count++] = value;
                }
            }
        }
    }
}
