using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Endings;

/// <summary>Logistic regression in single precision, whose values and gradients are both noisy.</summary>
public class NoiseTests
{
    private const int N = 8;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheSolveStopsAtTheNoise(int seed)
    {
        (SolveResult result, double error) =
            Fit(seed, (function, lower, upper, x) => BoxSolver.Minimize(function, lower, upper, x));
        Assert.True(result.Status is SolveStatus.Converged or SolveStatus.PrecisionLimit, result.ToString());
        Assert.InRange(error, 0, 1e-5);
        Assert.InRange(result.Evaluations, 1, 60);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void DifferencesOutgrowTheNoiseAndClaimNoMoreThanTheyReach(int seed)
    {
        (SolveResult result, double error) =
            Fit(seed, (function, lower, upper, x) => BoxSolver.Minimize(WithoutGradient(function), lower, upper, x));
        Assert.True(result.Status is SolveStatus.Converged or SolveStatus.PrecisionLimit, result.ToString());
        Assert.InRange(error, 0, result.Converged ? 1e-4 : 1e-2);
        Assert.InRange(result.Evaluations, 1, 100 * ((2 * N) + 1));
    }

    /// <summary>Returns the result, and its distance from the answer in double precision.</summary>
    private static (SolveResult, double) Fit(int seed, Func<ValueAndGradient, double[], double[], double[], SolveResult> solve)
    {
        var random = new Random(seed);
        double[][] rows = [.. Enumerable.Range(0, 200).Select(_ => SignedSample(random))];
        double[] lower = Repeat(-Inf, N), upper = Repeat(Inf, N), x = new double[N], exact = new double[N];
        Assert.True(BoxSolver.Minimize(Loss(rows, value => value), lower, upper, exact).Converged);
        return (solve(Loss(rows, value => (float)value), lower, upper, x),
            x.Zip(exact).Max(pair => Math.Abs(pair.First - pair.Second)));
    }

    private static double[] SignedSample(Random random)
    {
        double[] sample = [.. Enumerable.Range(0, N + 1).Select(_ => (2 * random.NextDouble()) - 1)];
        int label = Math.Sign(sample[..N].Select((value, j) => value * (j - 3) / 2).Sum() + (2 * sample[N]));
        return [.. sample[..N].Select(value => label * value)];
    }

    private static ValueAndGradient Loss(double[][] rows, Func<double, double> round) => (x, gradient) =>
    {
        double value = 0;
        gradient.Clear();
        foreach (double[] row in rows)
        {
            double margin = 0;
            for (int j = 0; j < N; j++)
            {
                margin = round(margin + (row[j] * round(x[j])));
            }

            value = round(value + Math.Log(round(1 + Math.Exp(-margin))));
            for (int j = 0; j < N; j++)
            {
                gradient[j] = round(gradient[j] - (row[j] / round(1 + Math.Exp(margin))));
            }
        }

        return value;
    };
}
