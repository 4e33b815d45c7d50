using LargeScale.Kernels;

namespace LargeScale.Problems;

/// <summary>
/// Differences along a direction with ever shorter steps. No one step suits every function, but where two neighbouring
/// steps agree with each other, and not with the derivative that was claimed, the claim is wrong.
/// </summary>
internal sealed class DifferenceLadder
{
    private const int Rungs = 13;
    private const double Agreement = 1e-6;

    private readonly ValueAndGradient _objective;
    private readonly double[] _lower;
    private readonly double[] _upper;
    private readonly double[] _direction;
    private readonly double[] _sample;
    private readonly double[] _unwanted;

    public DifferenceLadder(ValueAndGradient objective, double[] lower, double[] upper, double[] x)
    {
        int n = x.Length;
        (_objective, _lower, _upper, X, Gradient) = (objective, lower, upper, x, new double[n]);
        (_direction, _sample, _unwanted) = (new double[n], new double[n], new double[n]);
        Value = objective(x, Gradient);
    }

    public double[] X { get; }

    public double Value { get; }

    public double[] Gradient { get; }

    /// <summary>Moves a range of variables, each towards its further bound. The next call overwrites it.</summary>
    public double[] Direction(int start, int end)
    {
        Array.Clear(_direction);
        for (int i = start; i < end; i++)
        {
            double above = _upper[i] - X[i], below = X[i] - _lower[i];
            double reach = Math.Min(0.01 * Math.Max(Math.Abs(X[i]), 1), Math.Max(above, below) / 4);
            _direction[i] = Math.CopySign(reach * Jitter.At(i, 0), above >= below ? 1 : -1);
        }

        return _direction;
    }

    /// <summary>The slope of f along the direction if it contradicts the gradient, otherwise null.</summary>
    public double? CompareValues(double[] direction)
    {
        var claim = new Claim(direction.Zip(Gradient, (d, g) => d == 0 ? 0 : d * g).Sum(), 0);
        for (int rung = 0; rung < Rungs && !claim.IsConfirmed; rung++)
        {
            double step = Math.Pow(0.1, rung);
            double near = _objective(Moved(step, direction), _unwanted), far = _objective(Moved(2 * step, direction), _unwanted);
            claim.Hear(new Parabola(step, near - Value, 2 * step, far - Value), Math.Sqrt(X.Length) * Math.Abs(Value));
        }

        return claim.Contradiction;
    }

    /// <summary>The rows in which the gradient's slope along the direction contradicts the product, with that slope.</summary>
    public List<(int Row, double Estimate)> CompareGradients(double[] direction, double[] product) =>
        CompareRows(direction, product, Gradient, (x, gradient) => _objective(x, gradient));

    /// <summary>The same for any function with several values, given those at x.</summary>
    public List<(int Row, double Estimate)> CompareRows(
        double[] direction, double[] product, double[] values, Action<double[], double[]> function)
    {
        double typical = product.Where(double.IsFinite).DefaultIfEmpty().Average(Math.Abs);
        Claim[] claims = [.. product.Select(entry => new Claim(entry, 1e-3 * typical))];
        (double[] near, double[] far) = (new double[values.Length], new double[values.Length]);
        for (int rung = 0; rung < Rungs && !claims.All(claim => claim.IsConfirmed); rung++)
        {
            double step = Math.Pow(0.1, rung);
            function(Moved(step, direction), near);
            function(Moved(2 * step, direction), far);
            for (int i = 0; i < claims.Length; i++)
            {
                claims[i].Hear(new Parabola(step, near[i] - values[i], 2 * step, far[i] - values[i]), Math.Abs(values[i]));
            }
        }

        return [.. claims.Index().Where(row => row.Item.Contradiction is not null)
            .Select(row => (row.Index, row.Item.Contradiction.GetValueOrDefault()))];
    }

    private double[] Moved(double step, double[] direction)
    {
        for (int i = 0; i < _sample.Length; i++)
        {
            _sample[i] = X[i] + (step * direction[i]);
        }

        return _sample;
    }

    /// <summary>A claimed derivative and the best evidence on it so far.</summary>
    /// <param name="claimed">The derivative.</param>
    /// <param name="leastSize">A size below which no relative agreement is asked for.</param>
    private struct Claim(double claimed, double leastSize)
    {
        private double _previous = double.NaN;
        private double _estimate = double.NaN;
        private double _error = double.NaN;

        public bool IsConfirmed { get; private set; }

        public readonly double? Contradiction =>
            !IsConfirmed && (!double.IsFinite(claimed) || Math.Abs(claimed - _estimate) > 10 * _error) ? _estimate : null;

        /// <param name="fit">The next rung's samples.</param>
        /// <param name="size">The size of what was sampled, which sets its rounding.</param>
        public void Hear(in Parabola fit, double size)
        {
            double estimate = fit.Slope, error = Math.Abs(estimate - _previous) + (1e-15 * size / fit.H1);
            IsConfirmed |= double.IsFinite(claimed)
                && Math.Abs(claimed - estimate) <= Agreement * (Math.Abs(claimed) + leastSize);

            // Samples that stop differing, after longer steps did, have sunk into rounding.
            bool hasSunk = fit.Rise == 0 && _previous != 0;
            if (!hasSunk && double.IsFinite(error) && !(Blur(estimate, error) >= Blur(_estimate, _error)))
            {
                (_estimate, _error) = (estimate, error);
            }

            _previous = hasSunk ? double.NaN : estimate;
        }

        private readonly double Blur(double estimate, double error) =>
            error / (Math.Abs(estimate) + (double.IsFinite(claimed) ? Math.Abs(claimed) : 0));
    }
}
