using LargeScale.Kernels;

namespace LargeScale.Sparse;

/// <summary>How far a symmetric matrix is from its diagonal, judged from a sample of its rows.</summary>
internal static class Spread
{
    private const int Samples = 256;

    /// <summary>
    /// The mean of Σ|Aᵢⱼ|/√(AᵢᵢAⱼⱼ), which is 2 for a Laplacian and about the largest eigenvalue after scaling. It is not a
    /// number if a diagonal entry that it meets is not positive.
    /// </summary>
    public static double Of(CsrMatrix matrix)
    {
        CsrView a = matrix.View;
        double total = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            int row = (int)(Jitter.Mix((ulong)sample) % (ulong)a.Rows), length = a.ColumnsOf(row).Length;
            double own = a.DiagonalOf(row), sum = 0;

            // A long row is sampled too, and a hub's diagonal is not looked for: it is large, so the term is small.
            int stride = 1 + (length / 16);
            for (int k = 0; k < length; k += stride)
            {
                int column = a.ColumnsOf(row)[k];
                sum += column == row || a.IsHub(column) ? 0
                    : Math.Abs(a.ValuesOf(row)[k]) / Math.Sqrt(own * a.DiagonalOf(column));
            }

            total += own > 0 && double.IsFinite(sum) ? 1 + (stride * sum) : double.NaN;
        }

        return total / Samples;
    }
}
