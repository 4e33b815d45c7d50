using LargeScale.Kernels;

namespace LargeScale.Interior;

/// <summary>Mehrotra's predictor-corrector method for a convex quadratic in a box. Its caller decides when to stop.</summary>
internal sealed class InteriorPoint
{
    /// <summary>A step goes this share of the way to the nearest zero of a slack or a price.</summary>
    private const double Boldness = 0.995;

    private readonly Scratch<double> _x = new(), _gradient = new(), _step = new();
    private readonly Side _lower = new(1), _upper = new(-1);
    private Space _space;
    private double _pairs;

    public ReadOnlySpan<double> X => _x.Span;

    /// <summary>The system's gradient at <see cref="X"/>.</summary>
    public ReadOnlySpan<double> Gradient => _gradient.Span;

    /// <summary>
    /// The sum of the slacks times their prices, which bounds the decrease that is left once the gradient balances.
    /// </summary>
    public double Gap { get; private set; }

    /// <summary>Starts at 0, moved to a margin from the bounds, with prices that centre it.</summary>
    /// <param name="space">The variables.</param>
    /// <param name="box">The bounds, which may be equal or infinite.</param>
    /// <param name="margin">About the distance that x will have to go.</param>
    /// <param name="system">The model.</param>
    public void Begin(Space space, in Box box, double margin, INewtonSystem system)
    {
        _space = space;
        _step.Resize(space.Length);
        InteriorKernels.PlaceStart(box, margin, _x.Resize(space.Length));
        system.GetGradient(X, _gradient.Resize(space.Length));
        double product = margin * Math.Sqrt(space.Dot(Gradient, Gradient) / space.Dimension);
        _pairs = space.StartSide(box, box.Lower, X, product, _lower.Resize(space.Length))
            + space.StartSide(box, box.Upper, X, product, _upper.Resize(space.Length));
        Gap = _pairs * product;
    }

    /// <summary>One factorisation and two solves. False if the system could not be factorised.</summary>
    public bool TryStep(in Box box, INewtonSystem system)
    {
        Span<double> step = _step.Span;
        InteriorKernels.Barrier(box, _lower.Pairs, _upper.Pairs, step);
        if (!system.TryFactor(step))
        {
            return false;
        }

        // The predictor aims at a gap of zero. How far it gets sets the corrector's aim.
        Reach reach = Aim(system, target: 0, isCorrector: false);
        if (_pairs > 0)
        {
            double shrinkage = reach.GapAt(reach.Length(1)) / reach.GapAt(0);
            reach = Aim(system, Gap / _pairs * shrinkage * shrinkage * shrinkage, isCorrector: true);
        }

        double length = reach.Length(Boldness);
        InteriorKernels.Advance(length, step, _lower.Pairs, _upper.Pairs, _x.Span);
        system.Advance(length);
        system.GetGradient(X, _gradient.Span);
        Gap = reach.GapAt(length);
        return true;
    }

    private Reach Aim(INewtonSystem system, double target, bool isCorrector)
    {
        InteriorKernels.RightSide(Gradient, target, isCorrector, _lower.Pairs, _upper.Pairs, _step.Span);
        system.Solve(_step.Span);
        return _space.CompleteStep(_step.Span, _lower.Pairs, _upper.Pairs);
    }

    private sealed class Side(double sign)
    {
        private readonly Scratch<double> _slacks = new(), _prices = new(), _changes = new();

        public BoundPairs Pairs => new(sign, _slacks.Span, _prices.Span, _changes.Span);

        public BoundPairs Resize(int length) =>
            new(sign, _slacks.Resize(length), _prices.Resize(length), _changes.Resize(length));
    }
}
