namespace LargeScale.Benchmarks.Kernels;

/// <summary>The CSR kernels of <see cref="KernelList"/> as a textbook product followed by a pass over the vectors.</summary>
internal sealed class ScalarProducts(CsrMatrix matrix)
{
    public void Multiply(Operands v)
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
    }

    public double Curvature(Operands v)
    {
        Multiply(v);
        return ScalarVectors.Dot(v.X, v.P);
    }

    public double Quadratic(Operands v)
    {
        Multiply(v);
        var (x, linear, gradient) = (v.X, v.G, v.P);
        double value = 0;
        for (int i = 0; i < x.Length; i++)
        {
            value += x[i] * ((0.5 * gradient[i]) + linear[i]);
            gradient[i] += linear[i];
        }

        return value;
    }
}
