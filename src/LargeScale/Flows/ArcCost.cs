using static System.FormattableString;

namespace LargeScale;

/// <summary>
/// Returns a convex cost of an arc's flow, with its first two derivatives. It is called within the arc's bounds.
/// </summary>
public delegate double ArcFunction(double flow, out double slope, out double curvature);

/// <summary>A convex cost cx + k·shape(x) of an arc's flow x. The default is no cost.</summary>
/// <remarks>
/// Each number must be finite, k must not be negative and p must be above 0. Flows stay where the shape is defined.
/// </remarks>
public readonly struct ArcCost
{
    private readonly Shape _shape;
    private readonly double _p;

    private ArcCost(double c, Shape shape, double k, double p = 1, ArcFunction? function = null)
    {
        if (!(double.IsFinite(c) && double.IsFinite(k) && k >= 0 && double.IsFinite(p) && p > 0))
        {
            throw new ArgumentException(
                !double.IsFinite(c) ? Invariant($"The cost must be finite, but is {c}.")
                : double.IsFinite(k) && k >= 0 ? Invariant($"p must be finite and above 0, but is {p}.")
                : Invariant($"The factor of a convex cost must be finite and 0 or more, but is {k}."));
        }

        (C, _shape, K, _p, Function) = (c, k == 0 ? Shape.Square : shape, k, p, function);
    }

    private enum Shape
    {
        Square,
        Power,
        Entropy,
        Log,
        Ellipse,
        Custom,
    }

    internal double C { get; }

    internal double K { get; }

    internal ArcFunction? Function { get; }

    internal bool IsQuadratic => _shape == Shape.Square;

    internal (double Lower, double Upper) Domain => _shape switch
    {
        Shape.Entropy or Shape.Log => (0, double.PositiveInfinity),
        Shape.Ellipse => (0, Math.Sqrt(_p)),
        _ => (double.NegativeInfinity, double.PositiveInfinity),
    };

    /// <summary>cx.</summary>
    public static ArcCost Linear(double c) => Quadratic(c, 0);

    /// <summary>cx + kx²/2.</summary>
    public static ArcCost Quadratic(double c, double k) => new(c, Shape.Square, k);

    /// <summary>cx + k|x|ᵖ⁺¹/(p + 1), whose slope is a pipe's loss of head or a road's delay.</summary>
    public static ArcCost Power(double c, double k, double p) => new(c, p == 1 ? Shape.Square : Shape.Power, k, p);

    /// <summary>cx + kx(ln(x/p) − 1), as in balancing a matrix whose entry was p.</summary>
    public static ArcCost Entropy(double c, double k, double p) => new(c, Shape.Entropy, k, p);

    /// <summary>cx − k ln x.</summary>
    public static ArcCost Log(double c, double k) => new(c, Shape.Log, k);

    /// <summary>cx − k(x√(p − x²) + p asin(x/√p))/2, whose slope is a pump's elliptic curve, for 0 ≤ x ≤ √p.</summary>
    public static ArcCost Ellipse(double c, double k, double p) => new(c, Shape.Ellipse, k, p);

    /// <summary>Your own cost. It is called on the solving thread alone.</summary>
    public static ArcCost Custom(ArcFunction function)
    {
        ArgumentNullException.ThrowIfNull(function);
        return new(0, Shape.Custom, 1, function: function);
    }

    internal double Evaluate(double x, out double slope, out double curvature)
    {
        double value = EvaluateShape(x, out slope, out curvature);
        (slope, curvature) = (C + (K * slope), K * curvature);
        return (C * x) + (K * value);
    }

    private double EvaluateShape(double x, out double slope, out double curvature)
    {
        switch (_shape)
        {
            case Shape.Power:
                slope = Math.CopySign(Math.Pow(Math.Abs(x), _p), x);
                curvature = x != 0 ? _p * slope / x : _p > 1 ? 0 : double.PositiveInfinity;
                return x * slope / (_p + 1);
            case Shape.Entropy:
                (slope, curvature) = (Math.Log(x / _p), 1 / x);
                return x > 0 ? x * (slope - 1) : 0;
            case Shape.Log:
                (slope, curvature) = (-1 / x, 1 / (x * x));
                return -Math.Log(x);
            case Shape.Ellipse:
                double height = Math.Sqrt(Math.Max(0, _p - (x * x)));
                (slope, curvature) = (-height, x / height);
                return -((x * height) + (_p * Math.Atan2(x, height))) / 2;
            default:
                (slope, curvature) = (x, 1);
                return Function?.Invoke(x, out slope, out curvature) ?? x * x / 2;
        }
    }
}
