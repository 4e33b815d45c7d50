using static LargeScale.Benchmarks.Kernels.ScalarVectors;

namespace LargeScale.Benchmarks.Kernels;

/// <summary>The CSR kernels of <see cref="KernelList"/> as a textbook product followed by a pass over the vectors.</summary>
internal sealed class ScalarProducts(CsrMatrix matrix)
{
    public double Multiply(Operands v) => Dot(Product(v), v.P);

    public double Curvature(Operands v) => Dot(Product(v), v.X);

    public double Quadratic(Operands v) => 0.5 * (Dot(Add(Product(v), 1, v.G), v.X) + Dot(v.G, v.X));

    public double Residual(Operands v) => Dot(Add(Product(v), -1, v.G), v.P);

    private static double[] Add(double[] sums, double factor, double[] terms)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += factor * terms[i];
        }

        return sums;
    }

    private double[] Product(Operands v)
    {
        ReadOnlySpan<int> starts = matrix.RowStarts, columns = matrix.ColumnIndices;
        ReadOnlySpan<double> values = matrix.Values;
        var (x, product) = (v.X, v.P);
        for (int row = 0; row < product.Length; row++)
        {
            double sum = 0;
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                sum += values[entry] * x[columns[entry]];
            }

            product[row] = sum;
        }

        return product;
    }
}
