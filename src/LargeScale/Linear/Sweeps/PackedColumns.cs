using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LargeScale.Kernels;

namespace LargeScale.Sweeps;

/// <summary>
/// One entry of a packed column. Single precision suffices for a direction, since the columns have unit length.
/// </summary>
internal readonly record struct Entry(int Row, float Value);

/// <summary>A free variable's step, in units that make its curvature 1. Its column follows it in memory.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 8)]
internal struct Coordinate
{
    /// <summary>How many entries it takes the room of.</summary>
    public const int Cells = 7;

    /// <summary>The two points of accelerated descent, z and u.</summary>
    public double Z, U;
    public double Gradient, Lower, Upper;

    /// <summary>The curvature that no entry accounts for, and Hᵢᵢ relative to that of the first variable.</summary>
    public float Ridge, Stiffness;
    public int Variable, Length;
}

/// <summary>
/// The free variables with their columns, each in one run of memory. Sweeps visit them at random and wait for memory, so this
/// halves their time: a variable takes a third of the cache lines that it would in the vectors and the matrix.
/// </summary>
internal sealed class PackedColumns
{
    private readonly Scratch<Entry> _cells = new();
    private readonly Scratch<int> _places = new();

    public Span<Entry> Cells => _cells.Span;

    /// <summary>Where each free variable starts among the cells, and then where the last one ends.</summary>
    public ReadOnlySpan<int> Places => _places.Span[..(Count + 1)];

    public int Count { get; private set; }

    /// <summary>What <see cref="Coordinate.Stiffness"/> is relative to.</summary>
    public double Stiffness { get; private set; }

    /// <summary>The cells that all variables of a problem would take.</summary>
    public static long Room(int variables, in Columns columns) =>
        ((Coordinate.Cells + 1L) * variables) + ((long)columns.Matrix.Values.Length * (variables / columns.Matrix.Rows));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Coordinate At(Span<Entry> cells, nint place) =>
        ref Unsafe.As<Entry, Coordinate>(ref cells.At(place, Coordinate.Cells));

    /// <summary>
    /// Packs the variables that have a weight 1/Hᵢᵢ, at d = 0. Lengths are made even with an entry in a spare row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pack(in Columns columns, in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> g, ReadOnlySpan<double> weights)
    {
        Span<Entry> cells = _cells.Resize((int)Room(x.Length, columns));
        Span<int> places = _places.Resize(x.Length + 1);
        int count = 0, place = 0;
        for (int i = 0; i < x.Length; i++)
        {
            if (weights[i] > 0)
            {
                double unit = Math.Sqrt(weights[i]), ridge = columns.Ridges.IsEmpty ? 0 : columns.Ridges[i] * weights[i];
                Span<Entry> entries = cells[(place + Coordinate.Cells)..];
                int length = columns.IsHessian ? PackOfHessian(columns, i, weights, entries)
                    : PackOfRows(columns, i, weights, entries, ref ridge);
                entries[length] = new Entry(columns.Height, 0);
                Stiffness = count == 0 ? 1 / weights[i] : Stiffness;
                At(cells, places[count++] = place) = new Coordinate
                {
                    Gradient = g[i] * unit,
                    Lower = (box.Lower[i] - x[i]) / unit,
                    Upper = (box.Upper[i] - x[i]) / unit,
                    Ridge = (float)ridge,
                    Stiffness = (float)(1 / (weights[i] * Stiffness)),
                    Variable = i,
                    Length = length += length & 1,
                };
                place += Coordinate.Cells + length;
            }
        }

        (places[count], Count) = (place, count);
    }

    /// <summary>Writes d = z in the problem's own units, exactly on the bounds that it has reached.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Unpack(in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> d)
    {
        Span<Entry> cells = Cells;
        VectorKernels.Fill(0, d);
        foreach (int place in Places[..Count])
        {
            ref Coordinate at = ref At(cells, place);
            int i = at.Variable;
            d[i] = at.Z == at.Lower ? box.Lower[i] - x[i] : at.Z == at.Upper ? box.Upper[i] - x[i] : at.Z * Math.Sqrt(weights[i]);
        }
    }

    /// <summary>The rows of held variables are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PackOfHessian(in Columns columns, int variable, ReadOnlySpan<double> weights, Span<Entry> entries)
    {
        ReadOnlySpan<int> rows = columns.Matrix.ColumnsOf(variable);
        ReadOnlySpan<double> values = columns.Matrix.ValuesOf(variable);
        double unit = Math.Sqrt(weights[variable]);
        int length = 0;
        for (int k = 0; k < rows.Length; k++)
        {
            double weight = weights.At(rows[k]);
            entries.At(length) = new Entry(rows[k], (float)(values.At(k) * unit * Math.Sqrt(weight)));
            length += weight > 0 ? 1 : 0;
        }

        return length;
    }

    /// <summary>A row that holds this variable alone is a ridge on it, and costs no entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PackOfRows(
        in Columns columns, int variable, ReadOnlySpan<double> weights, Span<Entry> entries, ref double ridge)
    {
        int width = columns.Matrix.Rows, column = variable < width ? variable : variable - width, length = 0;
        ReadOnlySpan<int> rows = columns.Matrix.ColumnsOf(column), starts = columns.RowStarts;
        ReadOnlySpan<double> values = columns.Matrix.ValuesOf(column), rowWeights = columns.RowWeights;
        double unit = Math.CopySign(Math.Sqrt(weights[variable]), width - 1 - variable);
        int alone = weights.Length == width ? 1 : 0;
        for (int k = 0; k < rows.Length; k++)
        {
            int row = rows[k];
            double value = values.At(k) * unit * (rowWeights.IsEmpty ? 1 : Math.Sqrt(rowWeights.At(row)));
            if (starts.At(row + 1) - starts.At(row) == alone)
            {
                ridge += value * value;
            }
            else
            {
                entries.At(length++) = new Entry(row, (float)value);
            }
        }

        return length;
    }
}
