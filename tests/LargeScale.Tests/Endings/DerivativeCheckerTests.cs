using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Endings;

public class DerivativeCheckerTests
{
    private static double[] Point(int n) => [.. Enumerable.Range(1, n).Select(i => Math.Sin(i))];

    private static ValueAndGradient Spoiled(int index, Func<double, double> spoil) => (x, g) =>
    {
        double value = Rosenbrock(x, g);
        g[index] = spoil(g[index]);
        return value;
    };

    [Theory]
    [InlineData(2, 1, 1.001)]
    [InlineData(7, 0, -1)]
    [InlineData(7, 3, 0)]
    [InlineData(7, 6, double.NaN)]
    [InlineData(300, 299, 1.01)]
    [InlineData(20_000, 12_345, 2)]
    public void TheWrongComponentIsNamed(int n, int index, double factor)
    {
        double[] x = Point(n), gradient = new double[n];
        Rosenbrock(x, gradient);
        DerivativeReport report =
            DerivativeChecker.CheckGradient(Spoiled(index, g => factor * g), Repeat(-2, n), Repeat(2, n), x);
        Assert.Equal((false, index, factor * gradient[index]), (report.IsCorrect, report.Index, report.Supplied));
        AssertClose([gradient[index]], [report.Estimated], 1e-4);
        Assert.Contains($"index {index}", report.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(1e-30, 0, 1)]
    [InlineData(1, 1e9, 1)]
    [InlineData(1, 0, 1e-6)]
    [InlineData(1, 0, 1e9)]
    public void UnitsNeitherHideNorInventAFault(double factor, double offset, double unit)
    {
        DerivativeReport Check(ValueAndGradient function) => DerivativeChecker.CheckGradient(
            InUnits(Offset(Scaled(function, factor), offset), unit), Repeat(-Inf, 4),
            Repeat(Inf, 4), [.. Point(4).Select(x => x * unit)]);

        Assert.True(Check(Rosenbrock).IsCorrect);
        Assert.Equal(2, Check(Spoiled(2, g => 1.1 * g)).Index);
    }

    [Fact]
    public void ItStaysInTheBoxAndSkipsFixedVariables()
    {
        double[] lower = [0, 0.5, 1, -1], upper = [1, 0.5, 1 + 1e-4, 0], x = [-3, 0.5, 1, 0];
        Assert.True(DerivativeChecker.CheckGradient(Fenced(Spoiled(1, g => -g), lower, upper), lower, upper, x).IsCorrect);
        Assert.Equal(2, DerivativeChecker.CheckGradient(Fenced(Spoiled(2, g => -g), lower, upper), lower, upper, x).Index);
    }

    [Fact]
    public void AZeroGradientAtAMinimiserIsCorrect() =>
        Assert.True(DerivativeChecker.CheckGradient(Rosenbrock, Repeat(-2, 5), Repeat(2, 5), Repeat(1, 5)).IsCorrect);

    [Theory]
    [InlineData(5, null)]
    [InlineData(5, 3)]
    [InlineData(5000, null)]
    [InlineData(5000, 4321)]
    public void TheWrongRowOfAHessianProductIsNamed(int n, int? row) =>
        Assert.Equal(
            row, DerivativeChecker.CheckHessian(new RosenbrockHessian(row), Repeat(-1, n), Repeat(0.9, n), Point(n)).Index);

    [Fact]
    public void APointWithoutAValueIsRefused() => Assert.Equal(
        "x",
        Assert.Throws<ArgumentException>(
            () => DerivativeChecker.CheckGradient(OfOneVariable(Math.Log, x => 1 / x), [0], [1], [0])).ParamName);
}
