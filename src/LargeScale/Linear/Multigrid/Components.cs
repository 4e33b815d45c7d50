using LargeScale.Kernels;

namespace LargeScale.Multigrid;

/// <summary>
/// Tells apart the components of a vector field, such as a solid's displacements, from the matrix alone. Moving one component
/// as a whole costs nothing, so in most rows the entries of each other component cancel. Each component then gets coarse
/// variables of its own, and every translation is a smooth mode.
/// </summary>
internal static class Components
{
    private const int MostComponents = 6;
    private const int Samples = 64;

    /// <summary>
    /// Entries cancel if their sum is below this share of their sizes, which leaves room for a light mass term.
    /// </summary>
    private const double Cancellation = 0.02;

    /// <summary>
    /// Each variable's component, or nothing for a scalar field. They may be numbered node by node, or one after another.
    /// </summary>
    public static byte[] Find(CsrMatrix matrix)
    {
        for (int count = MostComponents; count > 1; count--)
        {
            foreach (int run in (ReadOnlySpan<int>)[1, Math.Max(1, matrix.Rows / count)])
            {
                if (matrix.Rows >= count && Explains(matrix.View, count, run))
                {
                    byte[] labels = new byte[matrix.Rows];
                    for (int row = 0; row < labels.Length; row++)
                    {
                        labels[row] = (byte)(row / run % count);
                    }

                    return labels;
                }
            }
        }

        return [];
    }

    /// <summary>Whether most rows bear out components that take turns in runs of this length.</summary>
    private static bool Explains(CsrView matrix, int count, int run)
    {
        Span<double> sums = stackalloc double[count], sizes = stackalloc double[count];
        int votes = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            int row = (int)(Jitter.Mix((ulong)sample) % (ulong)matrix.Rows), coupled = 0;
            sums.Clear();
            sizes.Clear();
            for (int k = matrix.Starts[row]; k < matrix.Starts[row + 1]; k++)
            {
                int label = matrix.Columns[k] / run % count;
                (sums[label], sizes[label]) = (sums[label] + matrix.Values[k], sizes[label] + Math.Abs(matrix.Values[k]));
            }

            bool cancels = true;
            for (int label = 0; label < count; label++)
            {
                cancels &= label == row / run % count || Math.Abs(sums[label]) <= Cancellation * sizes[label];
                coupled += sizes[label] > 0 ? 1 : 0;
            }

            votes += cancels && coupled == count ? 1 : -1;
        }

        return votes > 0;
    }
}
