using LargeScale.Cli.Generators;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>Free-boundary problems whose matrices are not a well-scaled square grid's.</summary>
internal static class ShapeProblems
{
    /// <summary>−Δv = 8 in the unit cube by seven-point differences, with |v| at most the distance to the surface.</summary>
    public static Quadratic Cube(int size)
    {
        var lattice = new Lattice(size, dimensions: 3);
        double[] reach = lattice.Sample(point => point.Min(x => Math.Min(x, 1 - x)));
        double[] load = lattice.Sample(_ => -8 * lattice.Spacing * lattice.Spacing);
        return new Quadratic(lattice.Springs((_, _) => 1).ToMatrix(), load, [.. reach.Select(distance => -distance)], reach);
    }

    /// <summary>A membrane on a triangulation with random diagonals and stiffnesses, numbered at random.</summary>
    public static Quadratic Mesh(int size, Random random)
    {
        var lattice = new Lattice(size, dimensions: 2);
        double Stiffness() => 0.5 * Spread(random, decades: 1);
        Springs springs = lattice.Springs((_, _) => Stiffness());
        int side = lattice.Side;
        foreach (int corner in Enumerable.Range(0, lattice.Count - side).Where(node => node % side < side - 1))
        {
            int turn = random.Next(2);
            springs.Join(corner + turn, corner + side + 1 - turn, Stiffness());
        }

        return Renumber(Membrane(lattice, springs), random);
    }

    /// <summary>A membrane of 16 × 16 patches whose stiffnesses spread over four decades.</summary>
    public static Quadratic Composite(int size, Random random)
    {
        const int Patches = 16;
        var lattice = new Lattice(size, dimensions: 2);
        double[] stiffnesses = [.. Enumerable.Range(0, Patches * Patches).Select(_ => Spread(random, decades: 4))];
        int Patch(int node, int axis) => lattice.Place(node, axis) * Patches / lattice.Side;
        return Membrane(lattice, lattice.Springs((node, _) => stiffnesses[(Patch(node, 0) * Patches) + Patch(node, 1)]));
    }

    /// <summary>A membrane a thousand times stiffer along one axis than along the other.</summary>
    public static Quadratic Anisotropic(int size)
    {
        var lattice = new Lattice(size, dimensions: 2);
        return Membrane(lattice, lattice.Springs((_, axis) => axis == 0 ? 1e-3 : 1));
    }

    /// <summary>The same problem with each variable in its own unit, from 1e-3 to 1e3.</summary>
    public static Quadratic Rescale(Quadratic problem, Random random)
    {
        double[] units = [.. problem.Linear.Select(_ => Spread(random, decades: 6))];
        return new Quadratic(
            Map(problem.Q, (row, column, value) => (row, column, units[row] * units[column] * value)),
            [.. problem.Linear.Zip(units, (c, unit) => c * unit)],
            [.. problem.Lower.Zip(units, (bound, unit) => bound / unit)],
            [.. problem.Upper.Zip(units, (bound, unit) => bound / unit)]);
    }

    /// <summary>A factor whose logarithm is uniform around zero.</summary>
    private static double Spread(Random random, int decades) => Math.Pow(10, decades * (random.NextDouble() - 0.5));

    /// <summary>A loaded membrane under a rippled ceiling.</summary>
    private static Quadratic Membrane(Lattice lattice, Springs springs) => new(
        springs.ToMatrix(),
        lattice.Sample(_ => -10 * lattice.Spacing * lattice.Spacing),
        lattice.Sample(_ => double.NegativeInfinity),
        lattice.Sample(point => 0.2 + (0.05 * Math.Sin(11 * point[0]) * Math.Cos(7 * point[1]))));

    private static Quadratic Renumber(Quadratic problem, Random random)
    {
        int[] order = [.. Enumerable.Range(0, problem.Q.Rows)];
        random.Shuffle(order);
        double[] Move(double[] values)
        {
            var moved = new double[values.Length];
            for (int node = 0; node < values.Length; node++)
            {
                moved[order[node]] = values[node];
            }

            return moved;
        }

        CsrMatrix q = Map(problem.Q, (row, column, value) => (order[row], order[column], value));
        return new Quadratic(q, Move(problem.Linear), Move(problem.Lower), Move(problem.Upper));
    }

    private static CsrMatrix Map(CsrMatrix matrix, Func<int, int, double, (int Row, int Column, double Value)> map)
    {
        var (rows, columns, values) = (new int[matrix.NonZeros], new int[matrix.NonZeros], new double[matrix.NonZeros]);
        for (int row = 0; row < matrix.Rows; row++)
        {
            for (int entry = matrix.RowStarts[row]; entry < matrix.RowStarts[row + 1]; entry++)
            {
                (rows[entry], columns[entry], values[entry]) = map(row, matrix.ColumnIndices[entry], matrix.Values[entry]);
            }
        }

        return CsrMatrix.FromTriplets(matrix.Rows, matrix.Columns, rows, columns, values);
    }
}
