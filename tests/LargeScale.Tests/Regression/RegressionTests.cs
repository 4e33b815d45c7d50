using LargeScale.Tests.Quadratics;
using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Regression;

public class RegressionTests
{
    public static MatrixTheoryData<Loss, int, double> Fits => new(Enum.GetValues<Loss>(), [15, 900], [0, 0.4]);

    [Theory]
    [MemberData(nameof(Fits))]
    public void EveryTermMeetsItsScalarDefinitionAtTheAnswer(Loss loss, int columns, double l1)
    {
        var fit = new Fit(loss, rows: 2001, columns, l1);
        double[] lower = Repeat(-0.3, columns + 1), upper = Repeat(double.PositiveInfinity, columns + 1);
        (lower[0], upper[1], lower[2]) = (0.1, -0.1, 0);
        (SolveResult Result, double[] X) Solve(int threads)
        {
            double[] point = new double[columns + 1];
            var options = new SolverOptions { Tolerance = 1e-9, Threads = threads };
            return (BoxSolver.Minimize(fit.Objective, lower, upper, point, options, TestContext.Current.CancellationToken),
                point);
        }

        (SolveResult result, double[] x) = Solve(1);
        (double value, double[] gradient) = fit.Smooth(x);
        Assert.True(result.Converged, result.ToString());
        Assert.Equal(value + (l1 * x[..^1].Sum(Math.Abs)), result.Value, 1e-9);
        for (int j = 0; j <= columns; j++)
        {
            // No move of one variable lowers f. That holds beside a kink only if the variable is exactly on it.
            double kink = j < columns ? l1 : 0;
            Assert.True(x[j] == upper[j] || gradient[j] + (x[j] >= 0 ? kink : -kink) > -1e-5, $"raise {j}");
            Assert.True(x[j] == lower[j] || gradient[j] + (x[j] > 0 ? kink : -kink) < 1e-5, $"lower {j}");
        }

        Assert.Equal(x, Solve(3).X);
    }

    [Theory]
    [InlineData(Loss.Squares)]
    [InlineData(Loss.Logistic)]
    [InlineData(Loss.Poisson)]
    [InlineData(Loss.Huber)]
    public void ValuesGradientsAndProductsAreRightAtEveryLength(Loss loss)
    {
        double[] x = [0.3, -0.8, 0.5, 0.1], v = [1, 2, -1, 0.5], gradient = new double[4], product = new double[4];
        for (int rows = 1; rows <= 70; rows++)
        {
            var fit = new Fit(loss, rows, columns: 3, l1: 0);
            double[] Along(double step) => fit.Smooth([.. x.Zip(v, (at, way) => at + (step * way))]).Gradient;
            Assert.Equal(fit.Smooth(x).Value, fit.Objective.Evaluate(x, gradient), 1e-11);
            Assert.Equal(Along(0), gradient, (p, q) => Math.Abs(p - q) < 1e-11);

            IHessianProduct hessian = fit.Objective;
            hessian.PrepareHessian(x);
            hessian.MultiplyHessian(v, product);
            Assert.Equal(Along(1e-7).Zip(Along(-1e-7), (p, q) => (p - q) / 2e-7), product, (p, q) => Math.Abs(p - q) < 1e-5);
        }
    }

    [Fact]
    public void TheLogisticLossHoldsFarFromZero()
    {
        var objective =
            new RegressionObjective(SparseKind.From(2, 1, [(0, 0, 1), (1, 0, 1)]), [1, -1], new() { Loss = Loss.Logistic });
        double[] gradient = [0];
        Assert.Equal((5000, 1), (objective.Evaluate([5000], gradient), gradient[0]));
    }

    [Fact]
    public void TermsThatMeanNothingAreRefusedByName()
    {
        static void AssertRefused(string cause, RegressionTerms terms) => Assert.Contains(
            cause, Assert.Throws<ArgumentException>(() => new RegressionObjective(Graphs.Grid(2, 1), [-2, 1], terms)).Message);

        AssertRefused("Ridge", new() { Ridge = -1 });
        AssertRefused("L1", new() { L1 = double.NaN });
        AssertRefused("HuberThreshold", new() { HuberThreshold = 0 });
        AssertRefused("index 1", new() { Weights = (double[])[1, -1] });
        AssertRefused("Linear", new() { Linear = new double[3] });
        AssertRefused("Poisson", new() { Loss = Loss.Poisson });
        AssertRefused("logistic", new() { Loss = Loss.Logistic });
    }

    /// <summary>A random fit with every term, and the scalar definition of all but the L1 term.</summary>
    private sealed class Fit
    {
        private readonly (int Row, int Column, double Value)[] _entries;
        private readonly double[] _targets;
        private readonly RegressionTerms _terms;

        public Fit(Loss loss, int rows, int columns, double l1)
        {
            var random = new Random(rows);
            double[] Draw(int count, Func<double> next) => [.. Enumerable.Range(0, count).Select(_ => next())];
            _entries = [.. Enumerable.Range(0, 5 * rows).Select(k => (k / 5, random.Next(columns), random.NextDouble() - 0.4))];
            _targets = Draw(rows, () => loss == Loss.Logistic ? random.Next(-1, 2) : random.Next(4));
            _terms = new()
            {
                Loss = loss,
                HuberThreshold = 0.7,
                Weights = Draw(rows, () => random.Next(3)),
                Linear = Draw(columns, () => random.NextDouble() - 0.5),
                Ridge = 0.2,
                L1 = l1,
                HasIntercept = true,
            };
            Objective = new RegressionObjective(SparseKind.From(rows, columns, _entries), _targets, _terms);
        }

        public RegressionObjective Objective { get; }

        public (double Value, double[] Gradient) Smooth(double[] x)
        {
            double[] linear = _terms.Linear.ToArray(), gradient = [.. linear.Select((c, j) => c + (_terms.Ridge * x[j])), 0];
            double value = linear.Select((c, j) => (c + (_terms.Ridge * x[j] / 2)) * x[j]).Sum();
            foreach (var row in _entries.GroupBy(entry => entry.Row))
            {
                (double cost, double slope) = Cost(x[^1] + row.Sum(entry => entry.Value * x[entry.Column]), _targets[row.Key]);
                double weight = _terms.Weights.Span[row.Key];
                value += weight * cost;
                foreach ((_, int column, double entry) in row.Append((0, linear.Length, 1)))
                {
                    gradient[column] += weight * slope * entry;
                }
            }

            return (value, gradient);
        }

        private (double Cost, double Slope) Cost(double t, double b)
        {
            double held = Math.Clamp(t - b, -_terms.HuberThreshold, _terms.HuberThreshold);
            return _terms.Loss switch
            {
                Loss.Logistic => (Math.Log(1 + Math.Exp(t)) - (Math.Max(b, 0) * t), (1 / (1 + Math.Exp(-t))) - Math.Max(b, 0)),
                Loss.Poisson => (Math.Exp(t) - (b * t), Math.Exp(t) - b),
                Loss.Huber => (held * (t - b - (held / 2)), held),
                _ => ((t - b) * (t - b) / 2, t - b),
            };
        }
    }
}
