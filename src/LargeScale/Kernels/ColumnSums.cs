using System.Runtime.CompilerServices;

namespace LargeScale.Kernels;

/// <summary>
/// Products with the transpose of a tall matrix, from its rows. The result stays in the cache, where a stored transpose would
/// read its long operand at random. Bands of rows, fixed by the shape, add into vectors of their own, which are then added in
/// order.
/// </summary>
internal sealed class ColumnSums
{
    private const int MostBands = 32;

    /// <summary>
    /// A band has at least so many entries for each column, so that clearing and adding its vector costs little.
    /// </summary>
    private const int LeastDepth = 16;

    private readonly Scratch<double> _partials = new();

    /// <summary>sums = Aᵀy.</summary>
    public void Multiply(in CsrView a, ReadOnlySpan<double> y, Span<double> sums) => Add(a, y, sums, isSquared: false);

    /// <summary>sumsⱼ = Σᵢ wᵢAᵢⱼ², with no weights standing for ones.</summary>
    public void Squares(in CsrView a, ReadOnlySpan<double> weights, Span<double> sums) => Add(a, weights, sums, isSquared: true);

    private void Add(in CsrView a, ReadOnlySpan<double> factors, Span<double> sums, bool isSquared)
    {
        int n = sums.Length;
        int bands = (int)Math.Clamp(a.Values.Length / Math.Max(Blocks.LeastWork, (long)LeastDepth * n), 1, MostBands);
        Span<double> partials = _partials.Resize(bands * n);
        ThreadTeam.For(bands, new Loop { A = a, Factors = factors, Partials = partials, Bands = bands, IsSquared = isSquared });
        VectorKernels.Copy(partials[..n], sums);
        for (int band = 1; band < bands; band++)
        {
            VectorKernels.Combine(1, sums, 1, partials.Slice(band * n, n), sums);
        }
    }

    private ref struct Loop : IParallelLoop
    {
        public CsrView A;
        public ReadOnlySpan<double> Factors;
        public Span<double> Partials;
        public int Bands;
        public bool IsSquared;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly void Run(int index, int worker)
        {
            int n = Partials.Length / Bands;
            CsrView a = A;
            Span<double> sums = Partials.Slice(index * n, n);
            sums.Clear();
            for (int row = (int)((long)a.Rows * index / Bands), last = (int)(a.Rows * (index + 1L) / Bands); row < last; row++)
            {
                double factor = Factors.IsEmpty ? 1 : Factors.At(row);
                nint k = a.Starts.At(row), end = a.Starts.At(row + 1);
                a.PrefetchStream(k);
                a.PrefetchStream(k + 8);
                for (; IsSquared && k < end; k++)
                {
                    sums.At(a.Columns.At(k)) += factor * a.Values.At(k) * a.Values.At(k);
                }

                for (; k < end; k++)
                {
                    sums.At(a.Columns.At(k)) += factor * a.Values.At(k);
                }
            }
        }
    }
}
