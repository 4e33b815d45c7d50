using System.Runtime.CompilerServices;
using LargeScale.Kernels;
using LargeScale.Sparse;
using static System.FormattableString;

namespace LargeScale;

/// <summary>Argument checks whose messages name the value at fault.</summary>
internal static class Require
{
    public static void Length(int actual, int expected, string name)
    {
        if (actual != expected)
        {
            throw new ArgumentException(
                $"{name} has {actual} entries where {expected} are needed: they differ from index {Math.Min(actual, expected)}.",
                name);
        }
    }

    public static void Finite(ReadOnlySpan<double> values, string name)
    {
        if (double.IsFinite(VectorKernels.Dot(values, values)))
        {
            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new ArgumentException(Invariant($"{name} holds {values[i]} at index {i}."), name);
            }
        }
    }

    /// <summary>Checks that a matrix is finite and symmetric, and returns it with sorted rows.</summary>
    public static CsrMatrix Symmetric(CsrMatrix matrix, string name)
    {
        if (matrix.Rows != matrix.Columns)
        {
            throw new ArgumentException($"{name} must be square, but is {matrix.Rows} by {matrix.Columns}.", name);
        }

        Finite(matrix.Values, name);
        CsrMatrix sorted = CsrAssembly.Canonical(matrix);
        (int row, int column) = CsrSymmetry.FindMismatch(sorted);
        return row < 0
            ? sorted
            : throw new ArgumentException(
                $"{name} is not symmetric: entries ({row}, {column}) and ({column}, {row}) differ.", name);
    }

    /// <summary>Checks that the bounds enclose at least one finite point and that x can be projected onto them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Box(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper, ReadOnlySpan<double> x)
    {
        Length(lower.Length, x.Length, nameof(lower));
        Length(upper.Length, x.Length, nameof(upper));
        for (int i = 0; i < x.Length; i++)
        {
            if (!(lower[i] <= upper[i] && lower[i] < double.PositiveInfinity && upper[i] > double.NegativeInfinity))
            {
                throw new ArgumentException(
                    Invariant($"No value lies between the bounds at index {i}: lower is {lower[i]} and upper is {upper[i]}."),
                    double.IsNaN(upper[i]) ? nameof(upper) : nameof(lower));
            }

            if (!double.IsFinite(x[i]) && !double.IsFinite(Math.Clamp(x[i], lower[i], upper[i])))
            {
                throw new ArgumentException(Invariant($"The start holds {x[i]} at index {i}."), nameof(x));
            }
        }
    }
}
