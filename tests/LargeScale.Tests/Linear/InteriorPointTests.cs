using LargeScale.Interior;
using LargeScale.Kernels;
using LargeScale.Tests.Kernels;

namespace LargeScale.Tests.Linear;

public class InteriorPointTests
{
    private static double[] Minimize(Box box, Projection system)
    {
        var interior = new InteriorPoint();
        interior.Begin(new Space(box.Lower.Length), box, margin: 0.1, system);
        for (int step = 0; step < 60 && (step == 0 || interior.Gap > 1e-15); step++)
        {
            Assert.True(interior.TryStep(box, system));
        }

        return interior.X.ToArray();
    }

    [Fact]
    public void ThePointNearestATargetIsFoundInEveryKindOfBox() => Sample.ForEachLength(s =>
    {
        double[] nearest = s.Map(i => Math.Clamp(s.G[i], s.Lower[i], s.Upper[i]));
        Assert.Equal(
            nearest, s.Length == 0 ? [] : Minimize(s.Box, new Projection(s.G, total: null)), (p, q) => Math.Abs(p - q) < 1e-6);
    });

    [Fact]
    public void ASystemWithAnEqualityRowProjectsOntoTheSimplex()
    {
        double[] x = Minimize(new Box(new double[5], Functions.Repeat(0.6, 5)), new Projection([2, 0.5, 0.3, -1, 0], total: 1));
        Assert.Equal([0.6, 0.3, 0.1, 0, 0], x, (p, q) => Math.Abs(p - q) < 1e-9);
    }

    /// <summary>½‖x − target‖², with Σx = total if there is one.</summary>
    private sealed class Projection(double[] target, double? total) : INewtonSystem
    {
        private double[] _inverses = [];
        private double _shortfall;

        public int Rows => total is null ? 0 : 1;

        public int Correctors => Rows;

        public void GetGradient(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> gradient)
        {
            double multiplier = y.ToArray().Sum();
            _shortfall = (total - x.ToArray().Sum()) ?? 0;
            x.ToArray().Zip(target, (at, to) => at - to - multiplier).ToArray().CopyTo(gradient);
        }

        public bool TryFactor(ReadOnlySpan<double> barrier)
        {
            _inverses = [.. barrier.ToArray().Select(entry => 1 / (1 + entry))];
            return true;
        }

        public bool TrySolve(Span<double> step, Span<double> multiplierStep, bool isRough)
        {
            double change = total is null ? 0
                : (_shortfall - step.ToArray().Zip(_inverses, (r, w) => r * w).Sum()) / _inverses.Sum();
            step.ToArray().Zip(_inverses, (r, w) => (r + change) * w).ToArray().CopyTo(step);
            multiplierStep.Fill(change);
            return true;
        }
    }
}
