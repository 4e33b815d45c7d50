namespace LargeScale.Tests;

/// <summary>The chained Rosenbrock function with Hessian products.</summary>
/// <param name="wrongRow">A row of each product to spoil.</param>
internal sealed class RosenbrockHessian(int? wrongRow = null) : IHessianProduct
{
    private double[] _x = [];

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => Functions.Rosenbrock(x, gradient);

    public void PrepareHessian(ReadOnlySpan<double> x) => _x = x.ToArray();

    public void MultiplyHessian(ReadOnlySpan<double> vector, Span<double> product)
    {
        product.Clear();
        for (int i = 0; i + 1 < _x.Length; i++)
        {
            product[i] += (((1200 * _x[i] * _x[i]) - (400 * _x[i + 1]) + 2) * vector[i]) - (400 * _x[i] * vector[i + 1]);
            product[i + 1] += (200 * vector[i + 1]) - (400 * _x[i] * vector[i]);
        }

        if (wrongRow is int row)
        {
            product[row] += vector[row];
        }
    }
}
