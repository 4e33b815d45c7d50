using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LargeScale.Kernels;
using Quad = System.Runtime.Intrinsics.Vector256<double>;

namespace LargeScale.Cholesky;

/// <summary>What a factorisation has shown.</summary>
internal enum Definiteness
{
    Definite,

    /// <summary>Some pivots were zero to rounding. Solves leave their variables at 0.</summary>
    Singular,
    Indefinite,

    /// <summary>It was interrupted.</summary>
    Unknown,
}

/// <summary>
/// Multifrontal Cholesky factorisations of A + diag(shift) for one pattern of A, with the same bits on any number of threads.
/// CSparse's own works a column at a time, which is many times slower on a mesh, and cannot be interrupted.
/// </summary>
/// <remarks>
/// With signs, pivots may be negative. There is no pivoting for size, which a quasi-definite matrix does not need.
/// </remarks>
internal sealed class SparseCholesky
{
    /// <summary>A pivot below this share of its diagonal entry is rounding.</summary>
    private const double Floor = 1e-15;

    /// <summary>A pivot is negative beyond doubt at so many floors.</summary>
    private const double NegativeFloors = -1e7;

    /// <summary>A front with a shorter border is done by one thread, and without a look at the clock.</summary>
    private const int LeastSharedBorder = 24;

    private readonly FactorLayout _layout;
    private readonly FrontSchedule _schedule;
    private readonly AlignedVectors _factor, _stacks;
    private readonly double[] _diagonal, _floors, _flips, _leastPivots;
    private readonly Quad[] _padded;

    public SparseCholesky(CsrMatrix pattern, Supernodes supernodes, bool hasSigns = false)
    {
        _layout = new FactorLayout(pattern, supernodes);
        _schedule = new FrontSchedule(_layout.Fronts, supernodes);
        (_factor, _stacks) = (new AlignedVectors(supernodes.Length), new AlignedVectors(_schedule.StackLength));
        (_diagonal, _floors) = (new double[4 * _layout.Strips], new double[4 * _layout.Strips]);
        _flips = new double[hasSigns ? 4 * _layout.Strips : 0];
        (_padded, _leastPivots) = (new Quad[_layout.Strips + 1], new double[_layout.Fronts.Length]);
    }

    private enum Stage
    {
        Add,
        FactorBorder,
        UpdateBorder,
    }

    /// <summary>How many negative eigenvalues the last matrix had, if the factorisation has signs.</summary>
    public int NegativePivots => MemoryMarshal.Cast<double, long>(_flips).Count(long.MinValue);

    /// <summary>Whether such a factor and its stacks fit in an array, and in half of the memory.</summary>
    public static bool Fits(Supernodes supernodes) =>
        supernodes.Length + (4 * supernodes.LongestUpdate)
        < Math.Min(Array.MaxLength / 4, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 / (4 * sizeof(double)));

    /// <param name="values">A's values, in the pattern's order.</param>
    /// <param name="diagonal">The whole diagonal, shift included. An infinite entry holds its variable at 0.</param>
    /// <param name="mayContinue">Asked now and then, on any thread. Once false, it must stay so.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Definiteness Factor(ReadOnlySpan<double> values, ReadOnlySpan<double> diagonal, Func<bool> mayContinue)
    {
        int[] slots = _layout.Slots;
        for (int i = 0; i < slots.Length; i++)
        {
            (_diagonal[slots[i]], _floors[slots[i]]) = (diagonal[i], (Floor * Math.Abs(diagonal[i])) + double.Epsilon);
        }

        ThreadTeam.For(_schedule.BatchStarts.Length, new BatchLoop { Owner = this, Values = values, MayContinue = mayContinue });
        foreach (int front in _schedule.Top)
        {
            FactorFront(front, values, mayContinue);
        }

        double least = double.PositiveInfinity;
        foreach (double pivot in _leastPivots)
        {
            least = double.MinNative(least, pivot);
        }

        return !mayContinue() ? Definiteness.Unknown
            : least > 1 ? Definiteness.Definite
            : least > NegativeFloors ? Definiteness.Singular
            : Definiteness.Indefinite;
    }

    /// <summary>x = (A + diag(shift))⁻¹b. It may be written over b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> b, Span<double> x)
    {
        int[] slots = _layout.Slots;
        Span<double> padded = MemoryMarshal.Cast<Quad, double>(_padded.AsSpan());
        padded.Clear();
        for (int i = 0; i < slots.Length; i++)
        {
            padded[slots[i]] = b[i];
        }

        Forward(padded);
        ReadOnlySpan<Quad> flips = MemoryMarshal.Cast<double, Quad>(_flips);
        for (int strip = 0; strip < flips.Length; strip++)
        {
            _padded[strip] ^= flips[strip];
        }

        Backward(padded);
        for (int i = 0; i < slots.Length; i++)
        {
            x[i] = padded[slots[i]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DenseFront Open(in Front front) => new(
        front.Size, _factor.Slice(front.Panel, (int)front.Size.PanelLength),
        _stacks.Slice(front.Update, (int)front.Size.UpdateLength),
        _flips.Length == 0 ? default : _flips.AsSpan(4 * front.FirstStrip, 4 * front.Size.Pivots));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FactorFront(int index, ReadOnlySpan<double> values, Func<bool> mayContinue)
    {
        Front[] fronts = _layout.Fronts;
        ref Front front = ref fronts[index];
        if (front.Size.Border >= LeastSharedBorder && !mayContinue())
        {
            return;
        }

        var loop = new FrontLoop { Front = Open(front), MayContinue = mayContinue };
        Assemble(front, loop.Front, values);
        for (int child = index - 1; child >= front.FirstDescendant; child = fronts[child].FirstDescendant - 1)
        {
            loop.ChildUpdate = _stacks.Slice(fronts[child].Update, (int)fronts[child].Size.UpdateLength);
            loop.ChildPlaces = _layout.BorderPlaces.AsSpan(fronts[child].BorderStart, fronts[child].BorderRows);
            loop.RunAll(Stage.Add, fronts[child].Size.Border);
        }

        _leastPivots[index] = loop.Front.FactorPivots(_floors.AsSpan(4 * front.FirstStrip));
        loop.RunAll(Stage.FactorBorder, loop.Front.Groups);
        loop.RunAll(Stage.UpdateBorder, loop.Front.Groups);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Assemble(in Front front, in DenseFront dense, ReadOnlySpan<double> values)
    {
        Span<double> panel = MemoryMarshal.Cast<Quad, double>(dense.Panel);
        (int[] sources, int[] targets) = (_layout.Sources, _layout.Targets);
        panel.Clear();
        dense.Update.Clear();
        for (int k = front.EntriesStart; k < front.EntriesEnd; k++)
        {
            panel[targets[k]] = values[sources[k]];
        }

        for (int row = 0; row < 4 * front.Size.Pivots; row++)
        {
            panel[FactorLayout.RowInPanel(front.Size.Pivots, row) + (4 * row)] = _diagonal[(4 * front.FirstStrip) + row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(Span<double> padded)
    {
        foreach (ref Front front in _layout.Fronts.AsSpan())
        {
            int pivots = front.Size.Pivots;
            Span<Quad> x = _padded.AsSpan(front.FirstStrip, pivots),
                strip = _factor.Slice(front.Panel, (int)front.Size.PanelLength);
            for (int pivot = 0; pivot < pivots; strip = strip[(4 * ++pivot)..])
            {
                x[pivot] = TileKernels.Forward(strip[(4 * pivot)..], x[pivot] + TileKernels.NegatedProduct(strip, x[..pivot]));
            }

            for (ReadOnlySpan<int> rows = _layout.BorderSlots.AsSpan(front.BorderStart); !strip.IsEmpty; rows = rows[4..])
            {
                Quad product = TileKernels.NegatedProduct(strip, x);
                padded.At(rows.At(0)) += product[0];
                padded.At(rows.At(1)) += product[1];
                padded.At(rows.At(2)) += product[2];
                padded.At(rows.At(3)) += product[3];
                strip = strip[(4 * pivots)..];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(Span<double> padded)
    {
        Span<Quad> room = stackalloc Quad[Supernodes.MostColumns];
        for (int index = _layout.Fronts.Length - 1; index >= 0; index--)
        {
            ref Front front = ref _layout.Fronts[index];
            int pivots = front.Size.Pivots, end = (int)front.Size.PanelLength;
            Span<Quad> x = _padded.AsSpan(front.FirstStrip, pivots), sums = room[..(4 * pivots)],
                panel = _factor.Slice(front.Panel, end);
            ReadOnlySpan<int> rows = _layout.BorderSlots.AsSpan(front.BorderStart, 4 * front.Size.Border);
            sums.Clear();
            for (int row = rows.Length - 4; row >= 0; row -= 4)
            {
                Quad known = Vector256.Create(
                    padded.At(rows.At(row)), padded.At(rows.At(row + 1)), padded.At(rows.At(row + 2)),
                    padded.At(rows.At(row + 3)));
                TileKernels.SubtractTransposed(panel[(end -= 4 * pivots)..], known, sums);
            }

            for (int pivot = pivots - 1; pivot >= 0; pivot--)
            {
                Span<Quad> strip = panel[(end -= 4 * (pivot + 1))..];
                x[pivot] = TileKernels.Backward(strip[(4 * pivot)..], x[pivot], sums[(4 * pivot)..]);
                TileKernels.SubtractTransposed(strip, x[pivot], sums[..(4 * pivot)]);
            }
        }
    }

    private ref struct BatchLoop : IParallelLoop
    {
        public SparseCholesky Owner;
        public ReadOnlySpan<double> Values;
        public Func<bool> MayContinue;

        public readonly void Run(int index, int worker)
        {
            for (int front = Owner._schedule.BatchStarts[index]; front < Owner._schedule.BatchEnds[index]; front++)
            {
                Owner.FactorFront(front, Values, MayContinue);
            }
        }
    }

    private ref struct FrontLoop : IParallelLoop
    {
        public DenseFront Front;
        public ReadOnlySpan<Quad> ChildUpdate;
        public ReadOnlySpan<int> ChildPlaces;
        public Func<bool> MayContinue;
        private Stage _stage;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void RunAll(Stage stage, int count)
        {
            _stage = stage;
            if (Front.Size.Border >= LeastSharedBorder)
            {
                ThreadTeam.For(count, this);
                return;
            }

            for (int index = 0; index < count; index++)
            {
                Run(index, 0);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Run(int index, int worker)
        {
            if (_stage == Stage.Add)
            {
                Front.AddStrip(ChildUpdate, ChildPlaces, index);
            }
            else if (_stage == Stage.FactorBorder)
            {
                Front.FactorBorder(index);
            }
            else if (index < LeastSharedBorder || MayContinue())
            {
                Front.UpdateBorder(index);
            }
        }
    }
}
