namespace LargeScale.Tests.Constrained;

/// <summary>Programs of any size, with nothing but gradients and Jacobians, whose answers are known.</summary>
internal static class LargePrograms
{
    private const double Inf = double.PositiveInfinity;

    /// <summary>
    /// A chain of length 2 sinh 1 hangs between (−1, cosh 1) and (1, cosh 1). It takes the shape y = cosh x. The variables are
    /// the joints' coordinates, and the start is a V that stretches it.
    /// </summary>
    public static (ConstrainedResult Result, double Error) HangChain(int joints, SolverOptions? options = null)
    {
        (int n, double link) = (2 * joints, 2 * Math.Sinh(1) / (joints - 1));
        double[] x =
            [.. Enumerable.Range(0, joints).Select(k => (2.0 * k / (joints - 1)) - 1)
            .SelectMany(t => new[] { t, Math.Cosh(1) - (1 - Math.Abs(t)) })];
        double[] Bounds(double free) => [.. x.Select((value, j) => j < 2 || j >= n - 2 ? value : free)];
        var pattern = new CsrMatrix(
            joints - 1, n, Enumerable.Range(0, joints).Select(row => 4 * row).ToArray(),
            Enumerable.Range(0, 4 * (joints - 1)).Select(k => (2 * (k / 4)) + (k % 4)).ToArray(), new double[4 * (joints - 1)]);
        double[] squares = [.. Enumerable.Repeat(link * link, joints - 1)];
        var links = Constraints.Nonlinear(pattern, (at, values, jacobian) =>
        {
            for (int k = 0; k < values.Length; k++)
            {
                (double dx, double dy) = (at[(2 * k) + 2] - at[2 * k], at[(2 * k) + 3] - at[(2 * k) + 1]);
                values[k] = (dx * dx) + (dy * dy);
                (jacobian[4 * k], jacobian[(4 * k) + 1], jacobian[(4 * k) + 2], jacobian[(4 * k) + 3]) =
                    (-2 * dx, -2 * dy, 2 * dx, 2 * dy);
            }
        }, squares, squares);
        ConstrainedResult result = ConstrainedSolver.Minimize((at, gradient) =>
        {
            double energy = 0;
            for (int j = 0; j < n; j++)
            {
                energy += at[j] * (gradient[j] = j % 2 * link);
            }

            return energy;
        }, links, Bounds(-Inf), Bounds(Inf), x, options);
        return (result, Enumerable.Range(0, joints).Max(k => Math.Abs(x[(2 * k) + 1] - Math.Cosh(x[2 * k]))));
    }

    /// <summary>
    /// Steers y′ = u − y³ from 1 so that y and u stay near targets that themselves obey it, with |u| ≤ 2. The variables are y and
    /// u at each step.
    /// </summary>
    public static (ConstrainedResult Result, double Error) Steer(int steps, SolverOptions? options = null)
    {
        (int n, double h) = (2 * steps, 5.0 / steps);
        double[] target = new double[n], x = new double[n];
        for (int k = 0; k < steps; k++)
        {
            target[2 * k] = k == 0 ? 1 : target[(2 * k) - 2] + (h * (target[(2 * k) - 1] - Math.Pow(target[(2 * k) - 2], 3)));
            target[(2 * k) + 1] = Math.Clamp(3 * Math.Sin(3 * k * h), -2, 2);
        }

        double[] Bounds(int sign) => [.. x.Select((_, j) => j == 0 ? 1 : sign * (j % 2 == 1 ? 2 : Inf))];
        var pattern = new CsrMatrix(
            steps - 1, n, Enumerable.Range(0, steps).Select(row => 3 * row).ToArray(),
            Enumerable.Range(0, 3 * (steps - 1)).Select(k => (2 * (k / 3)) + (k % 3)).ToArray(), new double[3 * (steps - 1)]);
        var dynamics = Constraints.Nonlinear(pattern, (at, values, jacobian) =>
        {
            for (int k = 0; k < values.Length; k++)
            {
                double y = at[2 * k];
                values[k] = at[(2 * k) + 2] - y - (h * (at[(2 * k) + 1] - (y * y * y)));
                (jacobian[3 * k], jacobian[(3 * k) + 1], jacobian[(3 * k) + 2]) = ((3 * h * y * y) - 1, -h, 1);
            }
        }, new double[steps - 1], new double[steps - 1]);
        ConstrainedResult result = ConstrainedSolver.Minimize((at, gradient) =>
        {
            double cost = 0;
            for (int j = 0; j < n; j++)
            {
                // Where u is at its limit, its target lies beyond.
                double offset = at[j] - (j % 2 == 1 ? 3 * Math.Sin(3 * (j / 2) * h) : target[j]);
                (cost, gradient[j]) = (cost + (h * offset * offset / 2), h * offset);
            }

            return cost;
        }, dynamics, Bounds(-1), Bounds(1), x, options);
        return (result, x.Zip(target, (value, wanted) => Math.Abs(value - wanted)).Max());
    }

    /// <summary>The distribution of greatest entropy with a given mean, which is geometric.</summary>
    public static (ConstrainedResult Result, double Error) MaximiseEntropy(int n, double decay, SolverOptions? options = null)
    {
        double[] weights = [.. Enumerable.Range(0, n).Select(j => Math.Exp(-decay * j / n))], x = new double[n];
        double total = weights.Sum(), mean = weights.Index().Sum(w => w.Item * w.Index) / total;
        var moments = CsrMatrix.FromTriplets(
            2, n, [.. new int[n], .. Enumerable.Repeat(1, n)], [.. Enumerable.Range(0, n), .. Enumerable.Range(0, n)],
            [.. Enumerable.Repeat(1.0, n), .. Enumerable.Range(0, n).Select(j => (double)j)]);
        ConstrainedResult result = ConstrainedSolver.Minimize((at, gradient) =>
        {
            double sum = 0;
            for (int j = 0; j < n; j++)
            {
                sum += at[j] * ((gradient[j] = Math.Log(at[j]) + 1) - 1);
            }

            return sum;
        }, Constraints.Linear(moments, [1, mean], [1, mean]), new double[n], [.. x.Select(_ => Inf)], x, options);
        return (result, x.Zip(weights, (p, w) => Math.Abs(p - (w / total))).Sum());
    }
}
