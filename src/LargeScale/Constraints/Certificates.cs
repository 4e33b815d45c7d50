using LargeScale.Kernels;

namespace LargeScale.Constrained;

/// <summary>Proofs that a problem has no solution. The box holds the bounds of x, and then the limits of the rows.</summary>
internal static class Certificates
{
    /// <summary>
    /// A sum that is below this share of its terms counts as 0: a change of that size in the data would make it so.
    /// </summary>
    private const double Cancelled = 1e-9;

    /// <summary>
    /// A multiplier or a move that is below this share of the largest is not part of a proof, but noise round it.
    /// </summary>
    private static readonly double[] NoiseLevels = [0, 1e-10, 1e-6];

    /// <summary>Farkas's lemma: whether yᵀ(Ax − w) is negative all over the box, so that Ax = w cannot hold.</summary>
    public static bool ProvesInfeasible(
        RowValues rows, in Box box, ReadOnlySpan<double> y, ReadOnlySpan<bool> isLinear, ReadOnlySpan<double> metric)
    {
        CsrView columns = rows.Transpose.View;
        (int n, double[] proof) = (columns.Rows, new double[y.Length]);
        foreach (double level in NoiseLevels)
        {
            for (int i = 0; i < y.Length; i++)
            {
                proof[i] = isLinear[i] && double.IsFinite(y[i] > 0 ? box.Lower[n + i] : box.Upper[n + i]) ? y[i] : 0;
            }

            DropNoise(proof, metric[n..], isMove: false, level);
            double most = 0, terms = 0;
            for (int j = 0; j < box.Lower.Length && double.IsFinite(most); j++)
            {
                double slope = j < n ? ProductOrZero(columns, j, proof) : -proof[j - n];
                double term = slope == 0 ? 0 : slope * (slope > 0 ? box.Upper[j] : box.Lower[j]);
                (most, terms) = (most + term, terms + Math.Abs(term));
            }

            if (most < -Cancelled * terms)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a quadratic falls for ever along a direction that no bound or row stops.</summary>
    public static bool ProvesUnbounded(
        RowPoint at, Curvature curvature, in Box box, ReadOnlySpan<double> direction, ReadOnlySpan<double> metric)
    {
        int n = at.Point.X.Length;
        (double[] ray, double[] product, var space) = (new double[n], new double[n], new Space(n));
        foreach (double level in NoiseLevels)
        {
            for (int j = 0; j < n; j++)
            {
                ray[j] = IsOpen(box, j, direction[j]) ? direction[j] : 0;
            }

            DropNoise(ray, metric, isMove: true, level);
            bool isRay = space.Dot(at.Point.Gradient, ray) < 0;
            for (int i = 0; isRay && i < at.Rows.Values.Length; i++)
            {
                isRay = IsOpen(box, n + i, ProductOrZero(at.Rows.Jacobian.View, i, ray));
            }

            if (isRay)
            {
                curvature.Multiply(ray, product);
                double bend = space.Dot(ray, product), slope = space.Dot(at.Point.Gradient, ray) - space.Dot(at.Point.X, product);
                VectorKernels.Multiply(1, curvature.Diagonal, ray, product);
                if (bend <= Cancelled * Cancelled * space.Dot(ray, product)
                    && slope < -Cancelled * space.SizeOfDot(at.Point.Gradient, ray))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private static bool IsOpen(in Box box, int i, double move) =>
        move == 0 || double.IsInfinity(move > 0 ? box.Upper[i] : box.Lower[i]);

    private static void DropNoise(Span<double> v, ReadOnlySpan<double> metric, bool isMove, double level)
    {
        double least =
            level * (isMove ? new Space(v.Length).LargestMove(v, metric) : new Space(v.Length).LargestForce(v, metric));
        for (int i = 0; least > 0 && i < v.Length; i++)
        {
            v[i] = v[i] * v[i] * (isMove ? metric[i] : 1 / metric[i]) < least * least ? 0 : v[i];
        }
    }

    private static double ProductOrZero(in CsrView matrix, int row, ReadOnlySpan<double> v)
    {
        double sum = 0, terms = 0;
        for (int k = matrix.Starts[row]; k < matrix.Starts[row + 1]; k++)
        {
            double term = matrix.Values[k] * v[matrix.Columns[k]];
            (sum, terms) = (sum + term, terms + Math.Abs(term));
        }

        return Math.Abs(sum) <= Cancelled * terms ? 0 : sum;
    }
}
