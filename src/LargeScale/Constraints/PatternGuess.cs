using System.Runtime.CompilerServices;
using LargeScale.Kernels;
using LargeScale.Sparse;

namespace LargeScale.Constrained;

/// <summary>
/// A guess at the pattern of a Hessian of which there are only products: a narrow band, and the pairs of variables that share a
/// short row. Columns that share no row of it are found by one product together (Curtis, Powell and Reid).
/// </summary>
internal sealed class PatternGuess
{
    private const int HalfBand = 2, LongestRow = 16, MostColours = 100;

    /// <summary>A guess is right if it reproduces a random product within this share.</summary>
    private const double Agreement = 1e-4;

    private readonly CsrMatrix _pattern;
    private readonly int[] _colours;
    private readonly int _count;

    private PatternGuess(CsrMatrix pattern, int[] colours, int count) => (_pattern, _colours, _count) = (pattern, colours, count);

    public delegate void Product(ReadOnlySpan<double> vector, Span<double> product);

    /// <summary>Null if it would take too many products.</summary>
    public static PatternGuess? Of(CsrMatrix jacobian, ReadOnlySpan<bool> isLinear)
    {
        var entries = new SymmetricEntries(jacobian.Columns);
        for (int j = 0; j < jacobian.Columns; j++)
        {
            for (int i = Math.Max(0, j - HalfBand); i <= j; i++)
            {
                entries.AddHalves(i, j, 1);
            }
        }

        for (int row = 0; row < jacobian.Rows; row++)
        {
            ReadOnlySpan<int> columns = jacobian.View.ColumnsOf(row);
            for (int k = 0; !isLinear[row] && columns.Length <= LongestRow && k < columns.Length; k++)
            {
                foreach (int other in columns[..k])
                {
                    entries.AddHalves(other, columns[k], 1);
                }
            }
        }

        CsrMatrix pattern = entries.ToMatrix();
        int[] colours = new int[pattern.Rows];
        return pattern.View.LongestRow() <= MostColours && Colour(pattern.View, colours) is int count and <= MostColours
            ? new PatternGuess(pattern, colours, count)
            : null;
    }

    /// <summary>The matrix, or null if the guess is wrong.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CsrMatrix? Form(Product multiply, in Box box)
    {
        int n = _colours.Length;
        (double[] probe, double[] product, var entries) = (new double[n], new double[n], new SymmetricEntries(n));
        for (int colour = 0; colour < _count; colour++)
        {
            for (int j = 0; j < n; j++)
            {
                probe[j] = _colours[j] == colour && box.Lower[j] < box.Upper[j] ? 1 : 0;
            }

            multiply(probe, product);
            for (int j = 0; j < n; j++)
            {
                foreach (int i in probe[j] == 0 ? [] : _pattern.View.ColumnsOf(j))
                {
                    entries.AddHalves(i, j, box.Lower[i] < box.Upper[i] ? product[i] : 0);
                }
            }
        }

        CsrMatrix matrix = entries.ToMatrix();
        double[] formed = new double[n];
        for (int j = 0; j < n; j++)
        {
            probe[j] = box.Lower[j] < box.Upper[j] ? Jitter.At(j, 0) : 0;
        }

        multiply(probe, product);
        matrix.Multiply(probe, formed);
        double error = 0, size = 0;
        for (int j = 0; j < n; j++)
        {
            error += probe[j] == 0 ? 0 : Math.Abs(formed[j] - product[j]);
            size += Math.Abs(formed[j]);
        }

        return error <= Agreement * size ? matrix : null;
    }

    /// <summary>Gives each column the least colour that no earlier column in any of its rows has. Returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Colour(CsrView pattern, int[] colours)
    {
        (int[] takenFor, int count) = (new int[MostColours + 1], 0);
        for (int j = 0; j < colours.Length && count <= MostColours; j++)
        {
            foreach (int row in pattern.ColumnsOf(j))
            {
                foreach (int other in pattern.ColumnsOf(row))
                {
                    takenFor[colours[other]] = other < j ? j + 1 : takenFor[colours[other]];
                }
            }

            count = Math.Max(count, 1 + (colours[j] = takenFor.AsSpan().IndexOfAnyExcept(j + 1)));
        }

        return count;
    }
}
