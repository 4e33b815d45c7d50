using LargeScale.Kernels;

namespace LargeScale.Tests.Kernels;

/// <summary>Each dense kernel against its plain scalar definition.</summary>
public class VectorKernelTests
{
    [Fact]
    public void Dot() => Sample.ForEachLength(s => s.AssertSum(i => s.X[i] * s.G[i], s.Space.Dot(s.X, s.G)));

    [Fact]
    public void CombineMultiplyCopyAndFill() => Sample.ForEachLength(s =>
    {
        double[] result = s.Vector();
        VectorKernels.Combine(2.5, s.X, -0.3, s.G, result);
        s.AssertEntries(i => (2.5 * s.X[i]) + (-0.3 * s.G[i]), result);
        VectorKernels.Multiply(0.7, s.X, s.G, result);
        s.AssertEntries(i => 0.7 * (s.X[i] * s.G[i]), result);
        VectorKernels.Copy(s.D, result);
        s.AssertEntries(i => s.D[i], result);
        VectorKernels.Fill(4, result);
        s.AssertEntries(_ => 4, result);
    });

    [Fact]
    public void NothingIsWrittenPastTheEnd() => Sample.ForEachLength(s =>
    {
        double[] padded = new double[s.Length + 16];
        VectorKernels.Fill(1, padded.AsSpan(0, s.Length));
        Assert.Equal(s.Length, padded.Sum());
    });

    [Fact]
    public void InvertSizes() => Sample.ForEachLength(s =>
    {
        double[] values = s.Map(i => s.OnFace(i, s.G[i])), sizes = [.. values.Select(Math.Abs)];
        double mean = sizes.Where(size => size > 0).DefaultIfEmpty(1).Average();
        s.Space.InvertSizes(values);
        Functions.AssertClose(s.Map(i => 1 / (sizes[i] > 0 ? sizes[i] : mean)), values, 1e-12);
    });

    [Fact]
    public void Project() => Sample.ForEachLength(s =>
    {
        double[] y = s.Vector();
        StepKernels.Project(s.Box, s.D, y);
        s.AssertEntries(i => Math.Clamp(s.D[i], s.Lower[i], s.Upper[i]), y);
        double[] origin = s.Map(i => Math.Clamp(0, s.Lower[i], s.Upper[i]));
        Assert.True(s.Space.IsNearestOrigin(s.Box, origin));
        Assert.Equal(origin.SequenceEqual(s.X), s.Space.IsNearestOrigin(s.Box, s.X));
    });

    [Fact]
    public void MakeFeasibleAndStepToNearestBound() => Sample.ForEachLength(s =>
    {
        double[] d = [.. s.D];
        Step step = s.Space.MakeFeasible(s.Box, s.X, s.G, d);
        s.AssertEntries(i => s.IsBlocked(i, s.D[i]) ? 0 : s.D[i], d);
        s.AssertSum(i => s.G[i] * d[i], step.Slope);
        s.AssertSum(i => d[i] * d[i], step.Length * step.Length);
        double fastest = s.Largest(i => d[i] == 0 ? 0 : d[i] / ((d[i] < 0 ? s.Lower[i] : s.Upper[i]) - s.X[i]));
        Assert.Equal(1 / fastest, s.Space.StepToNearestBound(s.Box, s.X, d));
    });

    [Fact]
    public void Move() => Sample.ForEachLength(s =>
    {
        double[] y = s.Vector(), target = s.Map(i => s.X[i] + (0.6 * s.D[i]));
        Step step = s.Space.Move(s.Box, s.X, s.G, 0.6, s.D, y);
        s.AssertEntries(i => Math.Clamp(target[i], s.Lower[i], s.Upper[i]), y);
        s.AssertSum(i => s.G[i] * (y[i] - s.X[i]), step.Slope);
        s.AssertSum(i => Math.Pow(y[i] - s.X[i], 2), step.Length * step.Length);
        s.AssertSum(i => y[i] == target[i] ? 0 : 1, step.Cut);
    });

    [Fact]
    public void AStepToABoundLandsOnIt() => Sample.ForEachLength(s =>
    {
        double[] y = s.Vector(), upper = s.Map(i => s.X[i] + Math.Abs(s.D[i] / 3));
        s.Space.Move(new Box(s.Lower, upper), s.X, s.G, 1, s.Map(i => upper[i] - s.X[i]), y);
        s.AssertEntries(i => upper[i], y);
    });

    [Theory]
    [InlineData(1)]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void Arrive(double scale) => Sample.ForEachLength(s =>
    {
        double[] g = s.Map(i => scale * s.G[i]);
        Arrival arrival = s.Space.Arrive(s.Box, s.D, s.X, g);
        s.AssertSum(i => g[i] * (s.X[i] - s.D[i]), arrival.Slope);
        s.AssertSum(i => s.IsBlocked(i, -g[i]) ? 0 : s.G[i] * s.G[i], Math.Pow(arrival.Projected / scale, 2));
        s.AssertSum(i => s.IsInterior(i) ? s.G[i] * s.G[i] : 0, Math.Pow(arrival.Reduced / scale, 2));
        Assert.Equal((s.Largest(i => Math.Abs(s.X[i])), true), (arrival.Size, arrival.IsFinite));
        if (s.Length > 0)
        {
            g[^1] = double.NaN;
            Assert.False(s.Space.Arrive(s.Box, s.D, s.X, g).IsFinite);
        }
    });

    [Fact]
    public void Overshoot() => Sample.ForEachLength(s =>
    {
        double Beyond(int i) => s.X[i] + s.D[i] - Math.Clamp(s.X[i] + s.D[i], s.Lower[i], s.Upper[i]);
        double Weighted(Func<int, double> entry) => s.Map(i => s.OnFace(i, entry(i) * entry(i) / s.Weights[i])).Sum();
        Assert.Equal(Weighted(Beyond) / Weighted(i => s.D[i]), s.Space.Overshoot(s.Box, s.X, s.D, s.Weights), 1e-12);
    });

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(double.PositiveInfinity)]
    public void SelectFace(double leastPull) => Sample.ForEachLength(s =>
    {
        bool IsFree(int i) => s.IsInterior(i) || (!s.IsBlocked(i, -s.G[i]) && Math.Abs(s.G[i]) >= leastPull);
        double[] weights = s.Vector(), scales = s.Map(i => 2 + s.D[i]);
        bool[] flags = new bool[s.Length];
        long count = s.Space.SelectFace(s.Box, s.X, s.G, scales, leastPull, weights);
        FaceKernels.Flags(weights, flags);
        s.AssertEntries(i => IsFree(i) ? scales[i] : 0, weights);
        s.AssertSum(i => IsFree(i) ? 1 : 0, count);
        Assert.Equal(Enumerable.Range(0, s.Length).Select(IsFree), flags);
    });

    [Fact]
    public void MultipliersAndStrongestPull() => Sample.ForEachLength(s =>
    {
        double[] multipliers = s.Vector();
        FaceKernels.Multipliers(s.Box, s.X, s.G, multipliers);
        s.AssertEntries(i => s.IsBlocked(i, -s.G[i]) ? s.G[i] : 0, multipliers);
        double strongest = s.Largest(i => s.IsInterior(i) || s.IsBlocked(i, -s.G[i]) ? 0 : Math.Abs(s.G[i]));
        Assert.Equal(strongest, s.Space.StrongestPull(s.Box, s.X, s.G));
    });

    [Fact]
    public void CombineOnFace() => Sample.ForEachLength(s =>
    {
        double[] result = s.Vector();
        double product = s.Space.CombineOnFace(s.Weights, 2, s.X, -3, s.G, result, s.D);
        s.AssertEntries(i => s.OnFace(i, (2 * s.X[i]) + (-3 * s.G[i])), result);
        s.AssertSum(i => result[i] * s.D[i], product);
    });

    [Fact]
    public void ConjugateGradientResiduals() => Sample.ForEachLength(s =>
    {
        double[] r = s.Vector(), d = s.Vector();
        ResidualNorms norms = s.Space.StartResidual(s.Weights, s.G, r, d);
        s.AssertEntries(i => s.OnFace(i, -s.G[i]), r);
        s.AssertEntries(_ => 0, d);
        s.AssertSum(i => r[i] * r[i], norms.Squared);
        norms = s.Space.UpdateResidual(s.Weights, 0.3, s.D, r);
        s.AssertEntries(i => s.OnFace(i, -s.G[i] - (0.3 * s.D[i])), r);
        s.AssertSum(i => r[i] * r[i], norms.Squared);
        s.AssertSum(i => s.Weights[i] * r[i] * r[i], norms.Weighted);
    });

    [Fact]
    public void ConjugateGradientAdvances() => Sample.ForEachLength(s =>
    {
        double[] p = [.. s.X], d = [.. s.D];
        ConjugateGradientKernels.Advance(0.3, 0.7, s.G, p, d);
        s.AssertEntries(i => s.D[i] + (0.3 * s.X[i]), d);
        s.AssertEntries(i => s.G[i] + (0.7 * s.X[i]), p);
        (p, d) = ([.. s.X], [.. s.D]);
        ConjugateGradientKernels.AdvanceScaled(0.3, 0.7, s.Weights, s.G, p, d);
        s.AssertEntries(i => s.D[i] + (0.3 * s.X[i]), d);
        s.AssertEntries(i => (s.Weights[i] * s.G[i]) + (0.7 * s.X[i]), p);
    });
}
