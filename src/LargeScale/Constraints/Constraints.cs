using LargeScale.Kernels;
using static System.FormattableString;

namespace LargeScale;

/// <summary>Writes each constraint's value at x, and the Jacobian's entries in the order of its pattern.</summary>
public delegate void ValuesAndJacobian(ReadOnlySpan<double> x, Span<double> values, Span<double> jacobian);

/// <summary>
/// Rows lower ≤ c(x) ≤ upper. Equal limits make an equality, and a limit may be infinite. Solves may share them.
/// </summary>
public sealed class Constraints
{
    private Constraints(RowBlock[] blocks, double[] lower, double[] upper, bool[] isLinear) =>
        (Blocks, Lower, Upper, IsLinear) = (blocks, lower, upper, isLinear);

    /// <summary>The number of rows.</summary>
    public int Count => Lower.Length;

    internal RowBlock[] Blocks { get; }

    /// <summary>Each row's limits and kind.</summary>
    internal double[] Lower { get; }

    /// <inheritdoc cref="Lower"/>
    internal double[] Upper { get; }

    /// <inheritdoc cref="Lower"/>
    internal bool[] IsLinear { get; }

    internal int Variables => Blocks[0].Matrix.Columns;

    /// <summary>lower ≤ Ax ≤ upper. It refers to A and copies the limits.</summary>
    /// <exception cref="ArgumentException">
    /// The sizes differ, an entry is not finite, or no value lies within a row's limits.
    /// </exception>
    public static Constraints Linear(CsrMatrix a, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        ArgumentNullException.ThrowIfNull(a);
        Require.Finite(a.Values, nameof(a));
        return Of(a, function: null, lower, upper);
    }

    /// <summary>lower ≤ c(x) ≤ upper for a smooth c, which is evaluated only inside the box.</summary>
    /// <param name="pattern">Where the Jacobian has entries. Its values are not used.</param>
    /// <param name="function">c and its Jacobian.</param>
    /// <param name="lower">The lower limits.</param>
    /// <param name="upper">The upper limits.</param>
    /// <exception cref="ArgumentException">The sizes differ, or no value lies within a row's limits.</exception>
    public static Constraints Nonlinear(
        CsrMatrix pattern, ValuesAndJacobian function, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        ArgumentNullException.ThrowIfNull(pattern);
        ArgumentNullException.ThrowIfNull(function);
        return Of(pattern, function, lower, upper);
    }

    /// <summary>These rows, followed by others.</summary>
    /// <exception cref="ArgumentException">They have different numbers of variables.</exception>
    public Constraints And(Constraints others)
    {
        ArgumentNullException.ThrowIfNull(others);
        return others.Variables == Variables
            ? new([.. Blocks, .. others.Blocks], [.. Lower, .. others.Lower], [.. Upper, .. others.Upper],
                [.. IsLinear, .. others.IsLinear])
            : throw new ArgumentException(
                $"Rows in {others.Variables} variables cannot join rows in {Variables}.", nameof(others));
    }

    private static Constraints Of(
        CsrMatrix matrix, ValuesAndJacobian? function, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        Require.Length(lower.Length, matrix.Rows, nameof(lower));
        Require.Length(upper.Length, matrix.Rows, nameof(upper));
        for (int row = 0; row < matrix.Rows; row++)
        {
            if (!Box.Encloses(lower[row], upper[row]))
            {
                throw new ArgumentException(
                    Invariant($"No value lies between the limits of row {row}: lower is {lower[row]} and upper is {upper[row]}."),
                    nameof(lower));
            }
        }

        bool[] isLinear = new bool[matrix.Rows];
        Array.Fill(isLinear, function is null);
        return new([new RowBlock(matrix, function)], [.. lower], [.. upper], isLinear);
    }
}

/// <summary>Rows that were given together. Without a function they are linear.</summary>
internal sealed record RowBlock(CsrMatrix Matrix, ValuesAndJacobian? Function);
