using LargeScale.Kernels;

namespace LargeScale.Constrained;

/// <summary>
/// The augmented Lagrangian of the nonlinear rows: −λr + r²/2e for each, where r = c(x) − w and w is within the row's limits. In
/// the model such a row is elastic, r = e(λ − y), so a stiff penalty does not spoil the linear algebra.
/// </summary>
/// <remarks>A violation's size is its energy, Σr²/e, which has the units of f and so can be compared with a decrease.</remarks>
internal sealed class Penalty(bool[] isLinear, double[] lower, double[] upper)
{
    /// <summary>A first penalty is so many times as stiff as f. It stiffens by this factor.</summary>
    private const double FirstStiffness = 100, Factor = 10;

    /// <summary>A subproblem counts as solved once a model promises less than this share of the energy.</summary>
    private const double Solved = 0.3;

    /// <summary>The energy should fall to the first share with each subproblem, and to the second within each model.</summary>
    private const double Headway = 0.01, ModelHeadway = 0.25;

    /// <summary>The energy that a model leaves is of account above this share of its decrease.</summary>
    private const double Significant = 0.1;

    /// <summary>
    /// The rows cannot be met nearby if stiffening by this factor has not halved the violation, and a model promises no more than
    /// this share of it.
    /// </summary>
    private const double Futile = 1e14, Stationary = 1e-8;

    /// <summary>The multipliers in the Hessian differ from y by at most so many times its size.</summary>
    private const double Foresight = 3;

    /// <summary>How many times as stiff as at first it is. The energies below are for the first stiffness.</summary>
    private double _stiffness = 1;
    private double _lastEnergy, _solvedEnergy = double.PositiveInfinity;
    private (double Energy, double Stiffness) _lastHalving = (double.PositiveInfinity, 1);

    /// <summary>λ.</summary>
    public double[] Anchors { get; } = new double[isLinear.Length];

    /// <summary>e, which is 0 for a linear row.</summary>
    public double[] Softness { get; } = new double[isLinear.Length];

    public bool IsFutile { get; private set; }

    /// <param name="values">The rows at the start.</param>
    /// <param name="metric">1 over the square of each row's unit.</param>
    /// <param name="force">The size of the gradient of f.</param>
    /// <param name="size">The size of x.</param>
    public void Begin(ReadOnlySpan<double> values, ReadOnlySpan<double> metric, double force, double size)
    {
        for (int row = 0; row < values.Length; row++)
        {
            double violation = (values[row] - Slack(row, values[row])) / size;
            Softness[row] = isLinear[row] ? 0
                : Math.Max(1 / metric[row], violation * violation) * size / (FirstStiffness * force);
        }

        _lastEnergy = Energy(values);
    }

    /// <summary>The w that suits a nonlinear row's value best.</summary>
    public double Slack(int row, double value) => Math.Clamp(value - (Softness[row] * Anchors[row]), lower[row], upper[row]);

    /// <summary>Returns the sum of the terms, and writes their negated slopes over the nonlinear rows' multipliers.</summary>
    public double Evaluate(ReadOnlySpan<double> values, Span<double> y)
    {
        double sum = 0;
        for (int row = 0; row < values.Length; row++)
        {
            if (!isLinear[row])
            {
                double r = values[row] - Slack(row, values[row]);
                y[row] = Anchors[row] - (r / Softness[row]);
                sum -= r * (Anchors[row] + y[row]) / 2;
            }
        }

        return sum;
    }

    /// <summary>Moves λ to y if the subproblem is all but solved, and stiffens the penalty while violations last.</summary>
    /// <param name="values">The rows after a step.</param>
    /// <param name="y">The multipliers of its model.</param>
    /// <param name="decrease">What that model promised.</param>
    /// <param name="isMet">Whether the rows hold to rounding.</param>
    /// <returns>Whether a new subproblem has begun.</returns>
    public bool Update(ReadOnlySpan<double> values, ReadOnlySpan<double> y, double decrease, bool isMet)
    {
        double energy = Energy(values), left = 0;
        for (int row = 0; row < y.Length; row++)
        {
            left += Softness[row] * (y[row] - Anchors[row]) * (y[row] - Anchors[row]);
        }

        bool isSolved = decrease <= Solved * energy && energy > 0;
        bool isTooSoft = isSolved ? energy > Headway * _stiffness * _solvedEnergy
            : left > Significant * decrease && left > ModelHeadway * _stiffness * _lastEnergy;
        _lastEnergy = energy / _stiffness;
        _lastHalving = _lastEnergy < _lastHalving.Energy / 4 ? (_lastEnergy, _stiffness) : _lastHalving;
        bool isStiffest = _stiffness > Futile * _lastHalving.Stiffness;
        IsFutile = isStiffest && decrease <= Stationary * energy;
        if (isSolved)
        {
            y.CopyTo(Anchors);
            _solvedEnergy = _lastEnergy;
        }

        double factor = isTooSoft && !isMet && !isStiffest ? Factor : 1;
        VectorKernels.Scale(1 / factor, Softness, Softness);
        _stiffness *= factor;
        return isSolved && !isMet && !isStiffest;
    }

    /// <summary>
    /// The multipliers by which the rows' curvature enters the model. The merit's own, λ − r/e, foresee a violation's pull. Under
    /// a stiff penalty they are mostly noise, so they count only as far as they stay near the last model's y.
    /// </summary>
    public double[] BendingMultipliers(ReadOnlySpan<double> values, ReadOnlySpan<double> y)
    {
        (double[] own, double size, double difference) = ([.. y], 0, 0);
        Evaluate(values, own);
        for (int row = 0; row < y.Length; row++)
        {
            size += Softness[row] * y[row] * y[row];
            difference += Softness[row] * (own[row] - y[row]) * (own[row] - y[row]);
        }

        double share = double.MinNumber(1, Foresight * Math.Sqrt(size / difference));
        VectorKernels.Combine(1 - share, y, share, own, own);
        return own;
    }

    private double Energy(ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int row = 0; row < values.Length; row++)
        {
            double r = values[row] - Slack(row, values[row]);
            sum += isLinear[row] ? 0 : r * r / Softness[row];
        }

        return sum;
    }
}
