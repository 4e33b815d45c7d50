using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LargeScale.Kernels;
using Pair = System.Runtime.Intrinsics.Vector128<double>;

namespace LargeScale.Sweeps;

/// <summary>
/// Fercoq and Richtárik's accelerated coordinate descent on gᵀd + ½dᵀHd, over the free variables alone. Its rate depends on the
/// square root of H's least eigenvalue and, unlike that of conjugate gradients, not on the largest, which data makes huge.
/// </summary>
/// <remarks>
/// The iterate is z + γu. The images of z and u lie side by side, so that one load and one vector operation serve both. The
/// step that is kth of w variables has θ = 2/clock and γ = 1/((clock − 1)(clock − 2)), with clock = k + 2w.
/// </remarks>
internal sealed class AcceleratedDescent
{
    /// <summary>How many steps ahead a variable is fetched, and how many cells of it at most.</summary>
    private const int Lead = 8, FetchedCells = 128;

    private readonly Scratch<Pair> _images = new();
    private bool _isOfHessian;
    private double _clock;
    private ulong _draws;

    public PackedColumns Columns { get; } = new();

    private double FirstClock => 2.0 * Math.Max(2, Columns.Count);

    /// <summary>Makes the orders of the sweeps the same in every solve.</summary>
    public void Begin() => _draws = 0;

    /// <inheritdoc cref="PackedColumns.Pack"/>
    public void Start(
        in Columns columns, in Box box, ReadOnlySpan<double> x, ReadOnlySpan<double> g, ReadOnlySpan<double> weights)
    {
        Columns.Pack(columns, box, x, g, weights);
        _images.Resize(columns.Height + 1).Clear();
        (_isOfHessian, _clock) = (columns.IsHessian, FirstClock);
    }

    /// <summary>
    /// Steps along each free variable once, in a fresh order. Returns the size of the pg that it met on the way.
    /// </summary>
    public ResidualNorms Sweep() => Sweep(isPlain: false);

    /// <summary>
    /// Leaves the iterate in z. It is a mean of points in the box, so a plain sweep follows, which lands on the bounds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish()
    {
        double gamma = 1 / ((_clock - 2) * (_clock - 3));
        Span<Entry> cells = Columns.Cells;
        foreach (int place in Columns.Places[..^1])
        {
            ref Coordinate at = ref PackedColumns.At(cells, place);
            (at.Z, at.U) = (at.Z + (gamma * at.U), 0);
        }

        foreach (ref Pair image in _images.Span)
        {
            image = Vector128.CreateScalar(image[0] + (gamma * image[1]));
        }

        Sweep(isPlain: true);
    }

    private static int GreatestCommonDivisor(int a, int b) => b == 0 ? a : GreatestCommonDivisor(b, a % b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint Next(nint turn, nint stride, nint count) =>
        turn + stride - count + (count & ((turn + stride - count) >> 63));

    /// <summary>A scalar conversion would wait for the last use of its register, and halve the speed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pair Twice(float value) => Vector128.WidenLower(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pair Product(ReadOnlySpan<Entry> column, Span<Pair> images)
    {
        Pair even = default, odd = default;
        for (nint k = 0; k < column.Length; k += 2)
        {
            even += Twice(column.At(k).Value) * images.At(column.At(k).Row);
            odd += Twice(column.At(k + 1).Value) * images.At(column.At(k + 1).Row);
        }

        return even + odd;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Pair multiple, ReadOnlySpan<Entry> column, Span<Pair> images)
    {
        for (nint k = 0; k < column.Length; k += 2)
        {
            images.At(column.At(k).Row) += Twice(column.At(k).Value) * multiple;
            images.At(column.At(k + 1).Row) += Twice(column.At(k + 1).Value) * multiple;
        }
    }

    /// <summary>
    /// A fixed order can be n times slower. A random start and stride do as well as a shuffle, and take no memory.
    /// </summary>
    private (int First, int Stride) DrawOrder(int count)
    {
        int stride = (int)(Jitter.Mix(++_draws) % (uint)count);
        while (GreatestCommonDivisor(stride, count) != 1)
        {
            stride = (stride + 1) % count;
        }

        return ((int)(Jitter.Mix(++_draws) % (uint)count), stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ResidualNorms Sweep(bool isPlain)
    {
        Span<Entry> cells = Columns.Cells;
        ReadOnlySpan<int> places = Columns.Places;
        Span<Pair> images = _images.Span;
        nint count = Columns.Count;
        (nint turn, nint stride) = DrawOrder(Math.Max(1, Columns.Count));
        nint near = (nint)((turn + ((long)Lead * stride)) % Math.Max(1, count)),
            far = (nint)((near + ((long)Lead * stride)) % Math.Max(1, count));
        double clock = _clock, perClock = 1 / FirstClock, squared = 0, weighted = 0;
        for (nint done = 0; done < count; done++, clock++)
        {
            places.Prefetch(far);
            for (nint cell = places.At(near), end = Math.Min(places.At(near + 1) + 7, cell + FetchedCells); cell < end; cell += 8)
            {
                ((ReadOnlySpan<Entry>)cells).Prefetch(cell);
            }

            ref Coordinate at = ref PackedColumns.At(cells, places.At(turn));
            ReadOnlySpan<Entry> column = cells.Slice(places.At(turn) + Coordinate.Cells, at.Length);
            double boldness = isPlain ? 1 : clock * perClock, perBoldness = 1 / boldness, perGamma = (clock - 1) * (clock - 2),
                gamma = 1 / perGamma;
            Pair slopes = _isOfHessian ? images.At(at.Variable) : Product(column, images);
            double slope = at.Gradient + (Twice(at.Ridge)[0] * (at.Z + (gamma * at.U))) + slopes[0] + (gamma * slopes[1]);
            double next = double.MinNative(double.MaxNative(at.Z - (boldness * slope), at.Lower), at.Upper), change = next - at.Z;
            if (change != 0)
            {
                double pull = change * perBoldness, lag = (pull - change) * perGamma;
                (at.Z, at.U) = (next, at.U + lag);
                Add(Vector128.Create(change, lag), column, images);
                (squared, weighted) = (squared + (pull * pull * Twice(at.Stiffness)[0]), weighted + (pull * pull));
            }

            (turn, near, far) = (Next(turn, stride, count), Next(near, stride, count), Next(far, stride, count));
        }

        _clock = clock;
        return new ResidualNorms(squared * Columns.Stiffness, weighted);
    }
}
