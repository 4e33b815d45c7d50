using LargeScale.Kernels;

namespace LargeScale.Interior;

/// <summary>
/// Mehrotra's predictor-corrector method for a convex quadratic in a box, with any rows that its system has. Its caller decides
/// when to stop.
/// </summary>
internal sealed class InteriorPoint
{
    /// <summary>A step goes this share of the way to the nearest zero of a slack or a price.</summary>
    private const double Boldness = 0.995;

    /// <summary>A further corrector aims at a step that is so much longer, and is kept if it gains this share of that.</summary>
    private const double Ambition = 0.3, LeastGain = 0.1;

    /// <summary>
    /// A cautious step takes the predictor to leave at most this share of the gap, and so aims at an eighth at most.
    /// </summary>
    private const double MostShrinkage = 0.5;

    private readonly Scratch<double> _x = new(), _y = new(), _gradient = new();
    private readonly Side _lower = new(), _upper = new();
    private Direction _step = new(), _candidate = new();
    private Space _space;

    public ReadOnlySpan<double> X => _x.Span;

    /// <summary>The rows' multipliers.</summary>
    public ReadOnlySpan<double> Y => _y.Span;

    /// <summary>The system's gradient at <see cref="X"/>.</summary>
    public ReadOnlySpan<double> Gradient => _gradient.Span;

    /// <summary>The direction in x of the last step.</summary>
    public ReadOnlySpan<double> LastStep => _step.X.Span;

    /// <summary>The direction in y of the last step.</summary>
    public ReadOnlySpan<double> LastMultiplierStep => _step.Y.Span;

    /// <summary>The share of its Newton step that the last step took.</summary>
    public double LastLength { get; private set; }

    /// <summary>
    /// Whether to give up the heuristics with which the method can cycle. A cautious step has no second-order term, one length
    /// for x and the prices, and ends where the gap stops falling.
    /// </summary>
    public bool IsCautious { get; set; }

    /// <summary>How many finite bounds there are on variables that are not fixed.</summary>
    public double Pairs { get; private set; }

    /// <summary>
    /// The sum of the slacks times their prices, which bounds the decrease that is left once the gradient balances.
    /// </summary>
    public double Gap { get; private set; }

    /// <summary>Starts a box without rows at 0, moved to a margin from the bounds, with prices that centre it.</summary>
    /// <param name="space">The variables.</param>
    /// <param name="box">The bounds, which may be equal or infinite.</param>
    /// <param name="margin">About the distance that x will have to go.</param>
    /// <param name="system">The model.</param>
    public void Begin(Space space, in Box box, double margin, INewtonSystem system)
    {
        Resize(space, system.Rows);
        _x.Span.Clear();
        PlacementKernels.MoveInside(box, margin, _x.Span);
        Refresh(system);
        double product = margin * Math.Sqrt(space.Dot(Gradient, Gradient) / space.Dimension);
        Pairs = space.StartSide(box.Lower, X, product, Lower(_step)) + space.StartSide(box.Upper, X, product, Upper(_step));
        Gap = Pairs * product;
    }

    /// <summary>Takes up a point, which need not be in the box, with no multipliers. It is yet to be centred.</summary>
    public void Begin(Space space, ReadOnlySpan<double> x, INewtonSystem system)
    {
        Resize(space, system.Rows);
        _y.Span.Clear();
        MoveTo(x, Y, system);
    }

    /// <summary>Takes up another point, which is yet to be centred.</summary>
    public void MoveTo(ReadOnlySpan<double> x, ReadOnlySpan<double> y, INewtonSystem system)
    {
        VectorKernels.Copy(x, _x.Span);
        y.CopyTo(_y.Span);
        Refresh(system);
    }

    /// <summary>Moves x to the nearest point on the rows, in a metric beside which the model is negligible.</summary>
    public void ProjectOntoRows(in Box box, ReadOnlySpan<double> metric, INewtonSystem system)
    {
        Span<double> step = _step.X.Span;
        PlacementKernels.HoldFixed(box, metric, step);
        if (system.TryFactor(step))
        {
            step.Clear();
            _step.Y.Span.Clear();
            if (system.TrySolve(step, _step.Y.Span, isRough: true))
            {
                VectorKernels.Combine(1, X, 1, step, _x.Span);
                Refresh(system);
            }
        }
    }

    /// <summary>
    /// Moves each variable by itself to where its slacks times their prices equal this product, and the prices balance its
    /// gradient and a spring to where it was.
    /// </summary>
    public void Centre(in Box box, double product, ReadOnlySpan<double> springs, INewtonSystem system)
    {
        Pairs = _space.Centre(box, product, springs, Gradient, Lower(_step), Upper(_step), _x.Span);
        Gap = Pairs * product;
        Refresh(system);
    }

    /// <summary>Takes up a change in the system's model.</summary>
    public void Refresh(INewtonSystem system) => system.GetGradient(X, Y, _gradient.Span);

    /// <summary>One factorisation and two solves or more. False if the system failed, and then nothing has moved.</summary>
    /// <param name="box">The bounds.</param>
    /// <param name="system">The model.</param>
    /// <param name="leastGap">The step aims at no smaller gap.</param>
    public bool TryStep(in Box box, INewtonSystem system, double leastGap = 0)
    {
        system.NoteGap(Gap, Pairs);
        InteriorKernels.Barrier(box, Lower(_step), Upper(_step), _step.X.Span);
        if (!system.TryFactor(_step.X.Span))
        {
            return false;
        }

        // The predictor aims at a gap of zero. How far it gets sets the corrector's aim.
        VectorKernels.Scale(-1, Gradient, _step.X.Span);
        _step.Y.Span.Clear();
        if (Complete(system, _step, isPredictor: true) is not Reach reach)
        {
            return false;
        }

        if (Pairs > 0)
        {
            double shrinkage = Math.Min(IsCautious ? MostShrinkage : 1, reach.GapAt(Lengths(reach, 1)) / reach.GapAt(default));
            double target = Math.Max(Gap * shrinkage * shrinkage * shrinkage, Math.Min(Gap, leastGap)) / Pairs;
            InteriorKernels.RightSide(Gradient, target, IsCautious ? 0 : 1, Lower(_step), Upper(_step), _step.X.Span);
            if (Complete(system, _step, isPredictor: false) is not Reach corrected)
            {
                return false;
            }

            reach = Lengthen(system, corrected, target);
        }

        (double Primal, double Dual) lengths = Lengths(reach, Boldness);
        InteriorKernels.Advance(lengths, _step.X.Span, Lower(_step), Upper(_step), _x.Span);
        VectorKernels.Combine(1, Y, lengths.Dual, _step.Y.Span, _y.Span);
        Refresh(system);
        (Gap, LastLength) = (reach.GapAt(lengths), Math.Min(lengths.Primal, lengths.Dual));
        return true;
    }

    /// <summary>
    /// Puts on its bound each variable whose slack fell faster than its price in the last step, and solves for the others. No
    /// step can follow.
    /// </summary>
    public bool TryLand(in Box box, INewtonSystem system, int solves)
    {
        Span<double> holds = _candidate.Resize(X.Length, Y.Length).X.Span, step = _step.X.Span;
        PlacementKernels.HoldActive(box, step, Lower(_step), Upper(_step), _x.Span, holds);
        Refresh(system);
        bool isSolved = system.TryFactor(holds);
        for (int solve = 0; isSolved && solve < solves; solve++)
        {
            VectorKernels.Scale(-1, Gradient, step);
            _step.Y.Span.Clear();
            if (isSolved = system.TrySolve(step, _step.Y.Span, isRough: false))
            {
                VectorKernels.Combine(1, X, 1, step, _x.Span);
                VectorKernels.Combine(1, Y, 1, _step.Y.Span, _y.Span);
                Refresh(system);
            }
        }

        StepKernels.Project(box, X, _x.Span);
        Refresh(system);
        PlacementKernels.PriceHeld(box, X, Gradient, _lower.Prices.Span, _upper.Prices.Span);
        return isSolved;
    }

    /// <summary>Infinity for the variables that <see cref="TryLand"/> would hold, and 0 for the others.</summary>
    public void GetFace(in Box box, Span<double> holds)
    {
        Span<double> unwanted = _candidate.Resize(X.Length, Y.Length).X.Span;
        PlacementKernels.HoldActive(box, _step.X.Span, Lower(_step), Upper(_step), unwanted, holds);
    }

    /// <summary>Each variable's lower price less its upper one.</summary>
    public void GetPrices(Span<double> prices) => VectorKernels.Combine(1, _lower.Prices.Span, -1, _upper.Prices.Span, prices);

    private void Resize(Space space, int rows)
    {
        _space = space;
        _step.Resize(space.Length, rows);
        foreach (Scratch<double> vector in (ReadOnlySpan<Scratch<double>>)
            [_x, _gradient, _lower.Slacks, _lower.Prices, _upper.Slacks, _upper.Prices])
        {
            vector.Resize(space.Length);
        }

        _y.Resize(rows);
    }

    /// <summary>With rows, x and the multipliers each go as far as they can. A box does better with one length.</summary>
    private (double Primal, double Dual) Lengths(in Reach reach, double share)
    {
        (double primal, double dual) = (Math.Min(1, share / reach.SlackSpeed), Math.Min(1, share / reach.PriceSpeed));
        double both = Math.Min(Math.Min(primal, dual), IsCautious ? reach.LengthOfLeastGap : 1);
        return Y.IsEmpty || IsCautious ? (both, both) : (primal, dual);
    }

    /// <summary>Gondzio's correctors: they bring the products that would be outliers after a longer step back in range.</summary>
    private Reach Lengthen(INewtonSystem system, Reach reach, double target)
    {
        for (int corrector = 0; corrector < system.Correctors; corrector++)
        {
            (double primal, double dual) = Lengths(reach, 1);
            (double Primal, double Dual) hoped = (Math.Min(1, primal + Ambition), Math.Min(1, dual + Ambition));
            double least = primal + dual + (2 * LeastGain * Ambition);
            if (hoped.Primal + hoped.Dual < least)
            {
                break;
            }

            _step.Y.Span.CopyTo(_candidate.Resize(X.Length, Y.Length).Y.Span);
            InteriorKernels.Recentre(
                Gradient, target, hoped, _step.X.Span, Lower(_step), Upper(_step),
                _candidate.X.Span, _candidate.Lower.Span, _candidate.Upper.Span);
            if (Complete(system, _candidate, isPredictor: false) is not Reach longer
                || (Lengths(longer, 1) is var lengths && !(lengths.Primal + lengths.Dual >= least)))
            {
                break;
            }

            (_step, _candidate, reach) = (_candidate, _step, longer);
        }

        return reach;
    }

    private Reach? Complete(INewtonSystem system, Direction step, bool isPredictor) =>
        system.TrySolve(step.X.Span, step.Y.Span, isRough: isPredictor && Pairs > 0)
        && _space.CompleteStep(step.X.Span, isPredictor, Lower(step), Upper(step)) is { IsFinite: true } reach
            ? reach
            : null;

    private BoundPairs Lower(Direction step) => new(1, _lower.Slacks.Span, _lower.Prices.Span, step.Lower.Span);

    private BoundPairs Upper(Direction step) => new(-1, _upper.Slacks.Span, _upper.Prices.Span, step.Upper.Span);

    private sealed class Side
    {
        public readonly Scratch<double> Slacks = new(), Prices = new();
    }

    /// <summary>A step in x, in y and in the prices of either side.</summary>
    private sealed class Direction
    {
        public readonly Scratch<double> X = new(), Y = new(), Lower = new(), Upper = new();

        public Direction Resize(int length, int rows)
        {
            X.Resize(length);
            Y.Resize(rows);
            Lower.Resize(length);
            Upper.Resize(length);
            return this;
        }
    }
}
