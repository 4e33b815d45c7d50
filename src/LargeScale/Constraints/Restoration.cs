using LargeScale.Kernels;

namespace LargeScale.Constrained;

/// <summary>
/// Bends a step along the nonlinear rows, as the paper's p(α) may (section 1). A straight step leaves a curved row at once, and a
/// stiff penalty would allow only the shortest.
/// </summary>
internal sealed class Restoration(SaddleSystem system, Penalty penalty, RowModel model)
{
    /// <summary>A departure from the model is left alone while its energy is below this share of the step's decrease.</summary>
    private const double Harmless = 0.1;

    /// <summary>There are so many corrections at most. Each must cut the energy to this share, or is undone.</summary>
    private const double MostCorrections = 4, Contraction = 0.8;

    /// <summary>A correction goes at most this share of the way to a bound.</summary>
    private const double Boldness = 0.9;

    private readonly double[] _barrier = new double[model.Metric.Length], _correction = new double[model.Metric.Length];
    private readonly double[] _expected = new double[model.Rows], _shortfall = new double[model.Rows];
    private readonly double[] _unwanted = new double[model.Rows];

    /// <summary>
    /// Moves a trial point, whose rows are evaluated, until they have about the residuals that the model expects.
    /// </summary>
    public void Restore(RowPoint from, RowPoint trial, in Box box, double decrease)
    {
        (int n, var space) = (from.Point.X.Length, new Space(_barrier.Length));
        VectorKernels.Combine(1, trial.Variables, -1, from.Variables, _correction);
        from.Rows.Jacobian.Multiply(_correction.AsSpan(0, n), _expected);
        VectorKernels.Combine(1, _expected, 1, from.Rows.Values, _expected);
        VectorKernels.Combine(1, _expected, -1, trial.Slacks, _expected);
        double energy = MeasureShortfall(trial), reach = new Space(n).LargestMove(_correction, model.Metric);
        if (!(energy > Harmless * decrease) || !TryFactor(from, trial, box, reach))
        {
            return;
        }

        for (int count = 0; count < MostCorrections && energy > Harmless * decrease; count++)
        {
            Array.Clear(_correction);
            if (!system.TrySolve(_correction, _shortfall, _unwanted, isRough: true))
            {
                return;
            }

            double length = Math.Min(1, Boldness * space.StepToNearestBound(box, trial.Variables, _correction));
            (double last, energy) = (energy, TryMove(trial, box, length) ? MeasureShortfall(trial) : double.NaN);
            if (!(energy < Contraction * last))
            {
                TryMove(trial, box, -length);
                return;
            }
        }
    }

    /// <summary>Springs keep the correction short, and hold a variable the harder the nearer it is to a bound.</summary>
    private bool TryFactor(RowPoint from, RowPoint trial, in Box box, double reach)
    {
        for (int j = 0; j < _barrier.Length; j++)
        {
            double room = Math.Min(trial.Variables[j] - box.Lower[j], box.Upper[j] - trial.Variables[j]);
            _barrier[j] = room > 0 ? model.Springs[j] * reach * reach / (room * room * model.Metric[j]) : double.PositiveInfinity;
        }

        return system.TryFactor(from.Rows, _barrier, model.Damping + 1);
    }

    private bool TryMove(RowPoint trial, in Box box, double length)
    {
        VectorKernels.Combine(1, trial.Variables, length, _correction, trial.Variables);
        return trial.TryPlace(box);
    }

    private double MeasureShortfall(RowPoint trial)
    {
        double energy = 0;
        for (int row = 0; row < _shortfall.Length; row++)
        {
            double softness = penalty.Softness[row];
            _shortfall[row] = softness > 0 ? _expected[row] - (trial.Rows.Values[row] - trial.Slacks[row]) : 0;
            energy += softness > 0 ? _shortfall[row] * _shortfall[row] / softness : 0;
        }

        return energy;
    }
}
