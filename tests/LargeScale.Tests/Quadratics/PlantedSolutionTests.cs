using CsCheck;
using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Quadratics;

/// <summary>Random strictly convex problems built around a chosen solution and its multipliers.</summary>
public class PlantedSolutionTests
{
    private static readonly SolverOptions Tight = new() { Tolerance = 1e-12 };

    private enum Place
    {
        Free,
        Interior,
        AtLower,
        AtUpper,
        DegenerateAtLower,
        DegenerateAtUpper,
        Fixed,
    }

    [Theory]
    [InlineData("quadratic")]
    [InlineData("least squares")]
    [InlineData("gradient only")]
    public void ThePlantedSolutionAndItsMultipliersAreRecovered(string form) =>
        Seeded.Check(
            Gen.Select(Gen.Enum<Place>().Array[1, 60], Gen.Int, Gen.Int[0, 3]),
            200,
            sample =>
            {
                (Place[] places, int seed, int decades) = sample;
                var random = new Random(seed);
                double[] solution = [.. places.Select(_ => (4 * random.NextDouble()) - 2)];
                double[] multipliers = [.. places.Select(place => Sign(place) * (0.1 + random.NextDouble()))];
                double[] lower = [.. places.Select((place, i) => solution[i] - RoomBelow(place))];
                double[] upper = [.. places.Select((place, i) => solution[i] + RoomAbove(place))];
                CsrMatrix a = RandomTall(places.Length, decades, random);
                IObjective objective = Plant(a, solution, multipliers, form == "least squares");

                double[] x = [.. places.Select(_ => (10 * random.NextDouble()) - 5)];
                SolveResult result = form == "gradient only"
                    ? BoxSolver.Minimize(objective.Evaluate, lower, upper, x)
                    : BoxSolver.Minimize(objective, lower, upper, x, Tight);
                Assert.True(result.Converged, result.ToString());
                AssertClose(solution, x, form == "gradient only" ? 1e-5 : 1e-7);
                AssertClose(multipliers, result.Multipliers.Span, 1e-3);
            });

    private static int Sign(Place place) => place switch { Place.AtLower or Place.Fixed => 1, Place.AtUpper => -1, _ => 0 };

    private static double RoomBelow(Place place) =>
        place switch { Place.AtLower or Place.DegenerateAtLower or Place.Fixed => 0, Place.Free => Inf, _ => 1 };

    private static double RoomAbove(Place place) =>
        place switch { Place.AtUpper or Place.DegenerateAtUpper or Place.Fixed => 0, Place.Free or Place.AtLower => Inf, _ => 1 };

    /// <summary>The identity above as many sparse random rows, so that AᵀA ⪰ I with a spread of these many decades.</summary>
    private static CsrMatrix RandomTall(int size, double decades, Random random)
    {
        int[] diagonal = [.. Enumerable.Range(0, size)], extra = [.. Enumerable.Range(0, 3 * size)];
        return CsrMatrix.FromTriplets(
            2 * size,
            size,
            [.. diagonal, .. extra.Select(k => size + (k / 3))],
            [.. diagonal, .. extra.Select(_ => random.Next(size))],
            [.. Repeat(1, size), .. extra.Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, decades / 2))]);
    }

    /// <summary>An objective with Hessian AᵀA whose gradient at the solution is the multipliers.</summary>
    private static IObjective Plant(CsrMatrix a, double[] solution, double[] multipliers, bool isLeastSquares)
    {
        double[] b = new double[a.Rows], c = new double[a.Columns];
        a.Multiply(solution, b);
        for (int i = 0; i < multipliers.Length; i++)
        {
            b[i] -= multipliers[i];
        }

        a.Transpose().Multiply([.. b.Select(value => -value)], c);
        return isLeastSquares
            ? new LeastSquaresObjective(a, b)
            : new QuadraticObjective(CsrMatrix.FromCSparse(a.Transpose().ToCSparse().Multiply(a.ToCSparse())), c);
    }
}
