using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Constrained;

/// <summary>Units for the variables and the rows in which the rows' entries are about 1. Nothing is rescaled in fact.</summary>
internal static class Equilibration
{
    /// <summary>Each of Ruiz's passes halves the logarithm of the imbalance.</summary>
    private const int Passes = 6;

    /// <summary>Returns 1 over the square of each variable's unit, and then of each row's.</summary>
    /// <param name="jacobian">The rows.</param>
    /// <param name="variables">Their columns.</param>
    /// <param name="isLinear">Which rows shape the variables' units. The others' entries say too little at one point.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Metric(CsrView jacobian, int variables, ReadOnlySpan<bool> isLinear)
    {
        double[] units = new double[variables], factors = new double[jacobian.Rows], largest = new double[variables];
        VectorKernels.Fill(1, units);
        VectorKernels.Fill(1, factors);
        for (int pass = 0; pass < Passes; pass++)
        {
            for (int row = 0; row < jacobian.Rows; row++)
            {
                double inRow = 0;
                for (int k = jacobian.Starts[row]; isLinear[row] && k < jacobian.Starts[row + 1]; k++)
                {
                    int column = jacobian.Columns[k];
                    double size = Math.Abs(jacobian.Values[k]) * factors[row] * units[column];
                    (inRow, largest[column]) = (double.MaxNative(inRow, size), double.MaxNative(largest[column], size));
                }

                factors[row] /= inRow > 0 ? Math.Sqrt(inRow) : 1;
            }

            for (int column = 0; column < variables; column++)
            {
                (units[column], largest[column]) = (units[column] / (largest[column] > 0 ? Math.Sqrt(largest[column]) : 1), 0);
            }
        }

        double[] metric = new double[variables + jacobian.Rows];
        for (int column = 0; column < variables; column++)
        {
            metric[column] = 1 / (units[column] * units[column]);
        }

        for (int row = 0; row < jacobian.Rows; row++)
        {
            double inRow = 0;
            for (int k = jacobian.Starts[row]; k < jacobian.Starts[row + 1]; k++)
            {
                inRow = double.MaxNative(inRow, Math.Abs(jacobian.Values[k]) * units[jacobian.Columns[k]]);
            }

            metric[variables + row] = double.IsNormal(inRow * inRow) ? 1 / (inRow * inRow) : 1;
        }

        return metric;
    }
}
