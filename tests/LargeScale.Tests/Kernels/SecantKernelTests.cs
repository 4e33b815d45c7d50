using CommunityToolkit.HighPerformance;
using LargeScale.Kernels;

namespace LargeScale.Tests.Kernels;

/// <summary>The kernels of L-BFGS against their plain scalar definitions.</summary>
public class SecantKernelTests
{
    private const int Count = 3;

    [Fact]
    public void Record() => Sample.ForEachLength(s =>
    {
        double[] ring = new double[2 * Count * s.Length], diagonal = Diagonal(s), oldG = s.Vector();
        double[] oldX = s.Map(i => s.X[i] - s.OnFace(i, s.D[i])), step = s.Map(i => s.X[i] - oldX[i]);
        double[] change = s.Map(i => 1.5 * (s.G[i] - oldG[i]));
        var pairs = new SecantPairs(ring, s.Length, oldest: 1, Count);
        PairSums sums = s.Space.RecordPair(oldX, s.X, oldG, s.G, factor: 1.5, unit: 4, diagonal, pairs);
        Assert.Equal([.. step, .. change], ring[..(2 * s.Length)]);
        s.AssertSum(i => step[i] * step[i] / diagonal[i], sums.Scaled.StepSquared);
        s.AssertSum(i => step[i] * change[i], sums.Scaled.Curvature);
        s.AssertSum(i => s.OnFace(i, diagonal[i] * change[i] * change[i]), sums.Scaled.ChangeSquared);
        s.AssertSum(i => Math.Abs(step[i] * change[i]), sums.UnsignedCurvature);
        s.AssertSum(i => s.OnFace(i, change[i] * change[i] / 16), sums.RelativeChange * sums.RelativeChange);
    });

    [Fact]
    public void Balance() => Sample.ForEachLength(s =>
    {
        double[] old = Diagonal(s), diagonal = [.. old], step = s.Map(i => s.OnFace(i, s.D[i]));
        SecantKernels.Balance(new Secant(2, 1, 5), step, s.G, prior: 0.1, keep: 0.7, uniform: 0.3, diagonal);
        double Growth(int i) => (0.1 + s.OnFace(i, old[i] * s.G[i] * s.G[i] / 5)) / (0.1 + (step[i] * step[i] / old[i] / 2));
        Functions.AssertClose(s.Map(i => 1 / ((0.7 / old[i] * Math.Sqrt(Growth(i))) + 0.3)), diagonal, 1e-14);
    });

    [Fact]
    public void StartAndPin() => Sample.ForEachLength(s =>
    {
        double[] diagonal = Diagonal(s), weights = s.Vector(), d = s.Vector();
        SecantKernels.Start(s.Weights, diagonal, weights, d);
        s.AssertEntries(i => s.OnFace(i, diagonal[i]), weights);
        s.AssertEntries(_ => 0, d);

        double[] end = s.Map(i => Math.Clamp(s.X[i] + (0.7 * s.D[i]), s.Lower[i], s.Upper[i]));
        bool IsPinned(int i) => s.Weights[i] > 0 && end[i] != s.X[i] + (0.7 * s.D[i]);
        s.D.CopyTo(d, 0);
        s.AssertSum(i => IsPinned(i) ? 1 : 0, s.Space.Pin(s.Box, s.X, 0.7, weights, d));
        s.AssertEntries(i => IsPinned(i) ? end[i] - s.X[i] : s.D[i], d);
        s.AssertEntries(i => IsPinned(i) ? 0 : s.OnFace(i, diagonal[i]), weights);
    });

    [Fact]
    public void Expand() => Sample.ForEachLength(s =>
    {
        (double[][] steps, double[][] changes, double[] ring) = History(s);
        double[] a = [0.5, -2, 3], b = [1, 0.25, -1], d = [.. s.D];
        double slope = s.Space.ExpandPairs(new SecantPairs(ring, s.Length, 0, Count), a, b, s.Weights, s.G, d);
        double Free(int i) => -(s.Weights[i] * s.G[i])
            - Enumerable.Range(0, Count).Sum(k => (a[k] * steps[k][i]) + (b[k] * s.Weights[i] * changes[k][i]));
        Functions.AssertClose(s.Map(i => s.Weights[i] > 0 ? Free(i) : s.D[i]), d, 1e-14);
        s.AssertSum(i => s.G[i] * d[i], slope);
    });

    [Fact]
    public void Products() => Sample.ForEachLength(s =>
    {
        if (s.Length == 0)
        {
            return;
        }

        (double[][] steps, double[][] changes, double[] ring) = History(s);
        double[] diagonal = Diagonal(s), delta = s.Map(i => i % 11 == 0 ? s.D[i] : 0);
        double[,] system = new SecantProducts
        {
            Pairs = new SecantPairs(ring, s.Length, 0, Count),
            Weights = s.Map(i => s.OnFace(i, diagonal[i])),
            Diagonal = diagonal,
            Gradient = s.G,
            HeldSteps = delta,
        }.Compute(s.Space, new double[SecantProducts.Room(s.Length, Count)]).ToArray();

        void AssertEntry(int row, int column, Func<int, double> free, Func<int, double> held) =>
            s.AssertSum(i => s.Weights[i] > 0 ? free(i) : held(i), system[row, column]);
        for (int k = 0; k < Count; k++)
        {
            (double[] step, double[] change) = (steps[k], changes[k]);
            AssertEntry(k, 2 * Count, i => step[i] * s.G[i], i => -step[i] * delta[i] / diagonal[i]);
            AssertEntry(Count + k, 2 * Count, i => change[i] * diagonal[i] * s.G[i], i => -change[i] * delta[i]);
            for (int j = k; j < Count; j++)
            {
                AssertEntry(k, j, _ => 0, i => step[i] * steps[j][i] / diagonal[i]);
                AssertEntry(k, Count + j, i => -step[i] * changes[j][i], _ => 0);
                AssertEntry(Count + k, Count + j, i => -change[i] * diagonal[i] * changes[j][i], _ => 0);
            }

            for (int j = 0; j < k; j++)
            {
                AssertEntry(k, Count + j, _ => 0, i => step[i] * changes[j][i]);
            }
        }
    });

    [Fact]
    public void ADenseSystemIsSolvedThoughItsDiagonalIsZero()
    {
        for (int order = 2; order <= 60; order++)
        {
            static double Entry(int i, int j) => i == j ? 0 : Math.Sin((i + 1) * (j + 1));
            double[,] system = new double[order, order + 1];
            double[] expected = [.. Enumerable.Range(0, order).Select(i => Math.Cos(i))], solution = new double[order];
            for (int i = 0; i < order; i++)
            {
                for (int j = 0; j < order; j++)
                {
                    system[i, j] = j >= i ? Entry(i, j) : double.NaN;
                    system[i, order] += Entry(i, j) * expected[j];
                }
            }

            DenseSystem.SolveSymmetric(system.AsSpan2D(), [.. expected.Select(value => 2 + value)], solution);
            Functions.AssertClose(expected, solution, 1e-9);
        }
    }

    private static double[] Diagonal(Sample s) => [.. s.Vector().Select(value => 1.5 + value)];

    /// <summary>Long runs of variables have not moved, as in a solve.</summary>
    private static (double[][] Steps, double[][] Changes, double[] Ring) History(Sample s)
    {
        double[][] changes = [s.Vector(), s.Vector(), s.Vector()];
        double[][] steps = [.. changes.Select(_ => s.Vector().Select((value, i) => i / 20 % 2 == 0 ? value : 0).ToArray())];
        return (steps, changes, [.. steps.Zip(changes, (step, change) => step.Concat(change)).SelectMany(row => row)]);
    }
}
