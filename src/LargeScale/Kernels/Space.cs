using System.Diagnostics;

namespace LargeScale.Kernels;

/// <summary>
/// The variables of a problem. Every sum over them, and their number, comes from here, so this is the one place that would
/// change if they were spread over machines. A kernel that returns a sum is an extension method of it.
/// </summary>
internal readonly struct Space(int length)
{
    /// <summary>How many entries a vector has here: what buffers and loops need.</summary>
    public int Length => length;

    /// <summary>How many variables there are in all: what means, tolerances and limits need.</summary>
    public long Dimension => length;

    /// <summary>Applies an operation to every variable, and returns its sums and its maximum.</summary>
    public Totals Reduce<T>(in T operation)
        where T : struct, IVectorOperation, allows ref struct => VectorSweep.SumLocally(length, operation);

    /// <summary>Applies an operation to each variable's row of a matrix, and returns its sum.</summary>
    public double Reduce<T>(in CsrView matrix, in T operation)
        where T : struct, IRowOperation, allows ref struct
    {
        Debug.Assert(matrix.Rows == length, "The matrix has a row for each variable.");
        return RowSweep.SumLocally(matrix, operation);
    }

    /// <summary>The total of a sum that a traversal of its own took over the variables here.</summary>
    public double Total(double share) => length == 0 ? 0 : share;

    /// <summary>Adds up several sums that were taken block by block. The totals replace the first block's.</summary>
    public Span<double> AddUp(Span<double> parts, int blocks, int sums)
    {
        Debug.Assert(blocks <= length, "A block holds a variable at least.");
        Span<double> totals = parts[..sums];
        for (int block = 1; block < blocks; block++)
        {
            VectorKernels.Combine(1, totals, 1, parts.Slice(block * sums, sums), totals);
        }

        return totals;
    }
}
