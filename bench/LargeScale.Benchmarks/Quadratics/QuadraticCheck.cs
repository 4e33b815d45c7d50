using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>Judges answers to min xᵀQx/2 + cᵀx, l ≤ x ≤ u with scalar code that shares nothing with the solver.</summary>
internal sealed class QuadraticCheck(CsrMatrix q, double[] c, double[] lower, double[] upper)
{
    /// <summary>The residual that every solver must reach.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>A solver sums in another order, so its own residual differs in the last digits.</summary>
    private const double RoundingSlack = 1.0001;

    /// <summary>‖pg(P(0))‖, to which the residual is relative.</summary>
    public double Scale => ProjectedGradientNorm([.. lower.Zip(upper, (low, high) => Math.Clamp(0, low, high))]);

    public static bool IsSolved(double residual) => residual <= RoundingSlack * Tolerance;

    /// <summary>‖pg(x)‖ / ‖pg(P(0))‖.</summary>
    /// <exception cref="WrongAnswerException">x is outside the box.</exception>
    public double Residual(double[] x)
    {
        WrongAnswerException.ThrowUnless(x.Length == c.Length, $"the answer has {x.Length} of {c.Length} components");
        for (int i = 0; i < x.Length; i++)
        {
            if (!(lower[i] <= x[i] && x[i] <= upper[i]))
            {
                throw new WrongAnswerException($"component {i} is outside its bounds");
            }
        }

        return ProjectedGradientNorm(x) / Scale;
    }

    /// <returns>The residual.</returns>
    /// <exception cref="WrongAnswerException">x is outside the box, or its residual is above the tolerance.</exception>
    public double RequireSolved(double[] x)
    {
        double residual = Residual(x);
        return IsSolved(residual) ? residual : throw new WrongAnswerException($"the residual is {Show.Error(residual)}");
    }

    private double ProjectedGradientNorm(double[] x)
    {
        ReadOnlySpan<int> starts = q.RowStarts, columns = q.ColumnIndices;
        ReadOnlySpan<double> values = q.Values;
        double squares = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double gradient = c[i];
            for (int entry = starts[i]; entry < starts[i + 1]; entry++)
            {
                gradient += values[entry] * x[columns[entry]];
            }

            bool isPressed = (x[i] <= lower[i] && gradient > 0) || (x[i] >= upper[i] && gradient < 0);
            squares += isPressed ? 0 : gradient * gradient;
        }

        return Math.Sqrt(squares);
    }
}
