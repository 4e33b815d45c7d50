using LargeScale.Benchmarks.Harness;
using LargeScale.Kernels;

namespace LargeScale.Benchmarks.Kernels;

/// <summary>Vectors like a solve's: a third of the variables, at random, are at a bound. Kernels write only P and Q.</summary>
internal sealed class Operands
{
    public readonly double[] Lower, Upper, X, Y, G, D, Weights, P, Q;

    public Operands(int length)
    {
        var random = new Random(1);
        double[] Fill(Func<int, double> entry)
        {
            double[] values = LargeArray.Allocate<double>(length);
            for (int i = 0; i < length; i++)
            {
                values[i] = entry(i);
            }

            return values;
        }

        (Lower, Upper) = (Fill(_ => -1), Fill(_ => 1));
        X = Fill(_ => Math.Clamp((3 * random.NextDouble()) - 1.5, -1, 1));
        G = Fill(_ => random.NextDouble() - 0.5);
        Weights = Fill(i => Math.Abs(X[i]) < 1 ? 1 + G[i] : 0);
        D = Fill(i => -Weights[i] * G[i]);
        Y = Fill(i => Math.Clamp(X[i] + D[i], -1, 1));
        (P, Q) = (Fill(i => G[i]), Fill(i => D[i]));
    }

    public Space Space => new(X.Length);

    public Box Box => new(Lower, Upper);

    /// <summary>Throws unless the kernel returns and writes what its scalar form does.</summary>
    public void Check(Kernel kernel)
    {
        double[] expected = Outcome(kernel.Scalar), actual = Outcome(kernel.Fast);
        bool agree = expected.Zip(actual, (one, other) => Math.Abs(one - other) <= 1e-8 * Math.Abs(one)).All(isClose => isClose);
        WrongAnswerException.ThrowUnless(agree, $"{kernel.Name} differs from its scalar form");
    }

    /// <summary>A sum in which every entry and its position count.</summary>
    private static double Fingerprint(double[] values)
    {
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += values[i] * ((i & 1023) - 511.5);
        }

        return sum;
    }

    private double[] Outcome(Func<Operands, double> form)
    {
        G.CopyTo(P, 0);
        D.CopyTo(Q, 0);
        return [form(this), Fingerprint(P), Fingerprint(Q)];
    }
}
