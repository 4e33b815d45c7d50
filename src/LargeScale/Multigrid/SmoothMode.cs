using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Multigrid;

/// <summary>A positive vector of low energy: the kind of error that relaxation cannot remove and coarse levels must.</summary>
internal sealed class SmoothMode
{
    private const int PolishingSweeps = 8;

    private SmoothMode(Level level, double[] values)
    {
        Values = values;
        double energy = SparseKernels.Curvature(level.Matrix.View, values, level.Residual);
        (double mass, int unbalancedRows) = Weigh(level.Weights, values, level.Residual);
        Energy = energy / mass;
        IsBalanced = unbalancedRows < values.Length / 4;
    }

    public double[] Values { get; }

    /// <summary>vᵀAv / vᵀDv. Its reciprocal is a lower bound on the condition number that Jacobi scaling leaves.</summary>
    public double Energy { get; }

    /// <summary>Whether Av vanishes in most rows, as it does for ones and a Laplacian.</summary>
    public bool IsBalanced { get; }

    /// <summary>Ones if they will do. Otherwise the better of ones and what undoes a diagonal scaling, polished.</summary>
    public static SmoothMode Find(Level level)
    {
        double[] ones = level.NewVector();
        Array.Fill(ones, 1);
        var constant = new SmoothMode(level, ones);
        if (constant.IsBalanced)
        {
            return constant;
        }

        var unscaled = new SmoothMode(level, Array.ConvertAll(level.Weights, weight => weight > 0 ? Math.Sqrt(weight) : 1));
        SmoothMode better = unscaled.Energy < constant.Energy ? unscaled : constant;
        return better.IsBalanced ? better : better.Polish(level);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Mass, int UnbalancedRows) Weigh(double[] weights, double[] mode, double[] image)
    {
        (double mass, int unbalanced) = (0, 0);
        for (int i = 0; i < mode.Length; i++)
        {
            mass += weights[i] > 0 ? mode[i] * mode[i] / weights[i] : 0;
            unbalanced += Math.Abs(image[i]) * weights[i] > 1e-3 * mode[i] ? 1 : 0;
        }

        return (mass, unbalanced);
    }

    /// <summary>Relaxes Av = 0, keeping v positive.</summary>
    private SmoothMode Polish(Level level)
    {
        double[] floor = level.NewVector(), ceiling = level.NewVector();
        VectorKernels.Combine(0.01, Values, 0, Values, floor);
        Array.Fill(ceiling, double.PositiveInfinity);
        Array.Clear(level.Residual);
        for (int sweep = 0; sweep < PolishingSweeps; sweep++)
        {
            RelaxationKernels.SweepInBox(
                level.Matrix.View, level.Order, sweep % 2 == 1, level.Weights, level.Residual, new Box(floor, ceiling), Values);
        }

        return new SmoothMode(level, Values);
    }
}
