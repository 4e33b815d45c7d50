using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Constrained;

/// <summary>What an objective shows of itself.</summary>
public enum Form
{
    Quadratic,
    Linear,
    Gradient,
    Products,
    Matrix,
    Values,
}

/// <summary>
/// A convex program whose solution and multipliers were chosen first: f = ½dᵀQd + Σ(cosh d − 1) + gᵀd with d = (x −
/// solution)/unit. It has every kind of bound and row, degenerate ones too, a repeated row, and variables and rows in odd units.
/// </summary>
internal sealed class PlantedProgram : IObjective
{
    private readonly CsrMatrix _q;
    private readonly double[] _g, _units;
    private readonly double _bend, _scale;

    public PlantedProgram(int seed, int n, Form form, double spread = 1)
    {
        var random = new Random(seed);
        int m = random.Next(1, n + 1);
        double Unit() => Math.Pow(10, spread * ((2 * random.NextDouble()) - 1));
        (Form, _scale, _units) = (form, Math.Pow(Unit(), 3), [.. Enumerable.Range(0, n).Select(_ => Unit())]);
        (_bend, Solution) =
            (form is Form.Quadratic or Form.Linear ? 0 : 1, [.. _units.Select(unit => unit * ((4 * random.NextDouble()) - 2))]);
        var rows = Enumerable.Range(0, m).Select(_ => (Unit: Unit(), Columns: random.GetItems([.. Enumerable.Range(0, n)], 3)))
            .Select(row =>
                (row.Unit, row.Columns,
                Values: row.Columns.Select(j => row.Unit * (random.NextDouble() - 0.4) / _units[j]).ToArray()))
            .ToList();
        rows.Add(rows[0]);
        A = CsrMatrix.FromTriplets(
            m + 1, n, [.. Enumerable.Range(0, 3 * (m + 1)).Select(k => k / 3)], [.. rows.SelectMany(row => row.Columns)],
            [.. rows.SelectMany(row => row.Values)]);
        double[] values = new double[m + 1];
        A.Multiply(Solution, values);
        (Lower, Upper, double[] z) = Plant(random, Solution, _units);
        (RowLower, RowUpper, double[] y) = Plant(random, values, [.. rows.Select(row => row.Unit)]);
        A.Transpose().Multiply(y, _g = new double[n]);
        _g = [.. _g.Zip(z, (pull, price) => pull + price)];
        _q = Coupling(random, n, form == Form.Linear ? 0 : 1);
        Start = [.. _units.Select(unit => unit * ((10 * random.NextDouble()) - 5))];
    }

    public Form Form { get; }

    public CsrMatrix A { get; }

    public double[] Solution { get; }

    public double[] Start { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] RowLower { get; }

    public double[] RowUpper { get; }

    public Constraints Rows => Constraints.Linear(A, RowLower, RowUpper);

    /// <summary>The rows and one more that no point meets together with them: a sum of their limits, overstepped.</summary>
    public Constraints Conflicting(double margin)
    {
        double[] weights = [.. RowLower.Select((low, i) => double.IsFinite(low) ? 1 / (1 + Math.Abs(low)) : 0)],
            sum = new double[Start.Length];
        A.Transpose().Multiply(weights, sum);
        double least = weights.Zip(RowLower, (weight, low) => weight == 0 ? 0 : weight * low).Sum();
        var row = CsrMatrix.FromTriplets(1, sum.Length, new int[sum.Length], [.. Enumerable.Range(0, sum.Length)], sum);
        return Rows.And(Constraints.Linear(row, [-Inf], [least - margin]));
    }

    public ConstrainedResult Solve(
        double[] x, Constraints? rows = null, SolverOptions? options = null, CancellationToken cancellation = default)
    {
        rows ??= Rows;
        IObjective objective = Form == Form.Gradient ? this : Form == Form.Products ? new WithProducts(this)
            : new WithMatrix(this);
        return Form == Form.Values
            ? ConstrainedSolver.Minimize(at => Evaluate(at, new double[at.Length]), rows, Lower, Upper, x, options, cancellation)
            : ConstrainedSolver.Minimize(objective, rows, Lower, Upper, x, options, cancellation);
    }

    /// <summary>The largest error in x, in its units; or that in f, where x is not unique.</summary>
    public double Error(double[] x) => Form == Form.Linear
        ? Math.Abs((Evaluate(x, new double[x.Length]) / _scale) - 1) / x.Length
        : Offsets(x).Max(Math.Abs);

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        (double[] d, double value) = (Offsets(x), 1);
        _q.Multiply(d, gradient);
        for (int j = 0; j < d.Length; j++)
        {
            value += (d[j] * ((gradient[j] / 2) + (_g[j] * _units[j]))) + (_bend == 0 ? 0 : Math.Cosh(d[j]) - 1);
            gradient[j] = _scale * (((gradient[j] + (_bend == 0 ? 0 : Math.Sinh(d[j]))) / _units[j]) + _g[j]);
        }

        return _scale * value;
    }

    private static (double[] Lower, double[] Upper, double[] Multipliers) Plant(Random random, double[] values, double[] units)
    {
        var planted = values.Zip(units, (value, unit) =>
        {
            (double room, double price) =
                (unit * (0.1 + random.NextDouble()), random.Next(5) == 0 ? 0 : (0.1 + random.NextDouble()) / unit);
            return random.Next(8) switch
            {
                0 => (value, value, price - (0.5 / unit)),
                1 => (value, Inf, price),
                2 => (-Inf, value, -price),
                3 => (value, value + room, price),
                4 => (value - room, value + room, 0),
                5 => (value - room, Inf, 0),
                6 => (value - (1e6 * room), value + room, 0),
                _ => (-Inf, Inf, 0.0),
            };
        }).ToArray();
        return ([.. planted.Select(p => p.Item1)], [.. planted.Select(p => p.Item2)], [.. planted.Select(p => p.Item3)]);
    }

    /// <summary>A random graph's Laplacian plus a tenth of the identity, times a weight.</summary>
    private static CsrMatrix Coupling(Random random, int n, double weight)
    {
        var entries = Enumerable.Range(0, n).Select(i => (i, j: random.Next(n)))
            .SelectMany(e => new[] { (e.i, e.i, 1.1), (e.j, e.j, 1), (e.i, e.j, -1), (e.j, e.i, -1) }).ToArray();
        return CsrMatrix.FromTriplets(
            n, n, [.. entries.Select(e => e.Item1)], [.. entries.Select(e => e.Item2)],
            [.. entries.Select(e => weight * e.Item3)]);
    }

    private double[] Offsets(ReadOnlySpan<double> x) => [.. x.ToArray().Select((value, j) => (value - Solution[j]) / _units[j])];

    private CsrMatrix Hessian(ReadOnlySpan<double> x)
    {
        (double[] d, double[] values) = (Offsets(x), [.. _q.Values]);
        for (int i = 0; i < d.Length; i++)
        {
            for (int k = _q.RowStarts[i]; k < _q.RowStarts[i + 1]; k++)
            {
                int j = _q.ColumnIndices[k];
                values[k] = _scale * (values[k] + (i == j && _bend > 0 ? Math.Cosh(d[i]) : 0)) / (_units[i] * _units[j]);
            }
        }

        return _q.WithValues(values);
    }

    private sealed class WithMatrix(PlantedProgram program) : ISparseHessian
    {
        public bool IsQuadratic => program._bend == 0;

        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => program.Evaluate(x, gradient);

        public CsrMatrix GetHessian(ReadOnlySpan<double> x) => program.Hessian(x);
    }

    private sealed class WithProducts(PlantedProgram program) : IHessianProduct
    {
        private CsrMatrix? _hessian;

        public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => program.Evaluate(x, gradient);

        public void PrepareHessian(ReadOnlySpan<double> x) => _hessian = program.Hessian(x);

        public void MultiplyHessian(ReadOnlySpan<double> vector, Span<double> product) => _hessian!.Multiply(vector, product);
    }
}
