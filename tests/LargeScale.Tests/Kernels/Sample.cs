using LargeScale.Kernels;

namespace LargeScale.Tests.Kernels;

/// <summary>Random vectors of one length, with a box in which every kind of bound and of contact occurs.</summary>
internal sealed class Sample
{
    private readonly Random _random;

    private Sample(int length)
    {
        (Length, _random) = (length, new Random(length));
        (X, Lower, Upper) = (Vector(), Vector(), Vector());
        for (int i = 0; i < length; i++)
        {
            Lower[i] = _random.Next(3) switch { 0 => X[i], 1 => X[i] - Math.Abs(Lower[i]), _ => double.NegativeInfinity };
            Upper[i] = _random.Next(3) switch { 0 => X[i], 1 => X[i] + Math.Abs(Upper[i]), _ => double.PositiveInfinity };
        }

        Weights = [.. Vector().Select(value => Math.Max(0, value + 0.4))];
        (G, D) = (Vector(), Vector());
    }

    public int Length { get; }

    public double[] X { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] G { get; }

    public double[] D { get; }

    public double[] Weights { get; }

    public Space Space => new(Length);

    public Box Box => new(Lower, Upper);

    /// <summary>Runs a check at every length from 0 to 256, and at one that is split into blocks.</summary>
    public static void ForEachLength(Action<Sample> check)
    {
        foreach (int length in Enumerable.Range(0, 257).Append(40_003))
        {
            check(new Sample(length));
        }
    }

    public double[] Vector() => Map(_ => (2 * _random.NextDouble()) - 1);

    public double[] Map(Func<int, double> entry) => [.. Enumerable.Range(0, Length).Select(entry)];

    public bool IsInterior(int i) => Lower[i] < X[i] && X[i] < Upper[i];

    public bool IsBlocked(int i, double direction) => (X[i] == Lower[i] && direction < 0) || (X[i] == Upper[i] && direction > 0);

    public double OnFace(int i, double value) => Weights[i] > 0 ? value : 0;

    /// <summary>A kernel adds in another order, so its sum may differ by rounding.</summary>
    public void AssertSum(Func<int, double> term, double actual)
    {
        double[] terms = Map(term);
        Assert.Equal(terms.Sum(), actual, 1e-13 * terms.Sum(Math.Abs));
    }

    public void AssertEntries(Func<int, double> entry, double[] actual) => Assert.Equal(Map(entry).AsSpan(), actual.AsSpan());

    public double Largest(Func<int, double> entry) => Map(entry).Append(0).Max();
}
