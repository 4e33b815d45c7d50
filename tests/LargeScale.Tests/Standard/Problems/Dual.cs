namespace LargeScale.Tests.Standard;

/// <summary>A number with its derivative along one direction, so that a small problem can be written as its formula.</summary>
internal readonly record struct Dual(double Value, double Slope)
{
    public static implicit operator Dual(double constant) => new(constant, 0);

    public static Dual operator -(Dual a) => new(-a.Value, -a.Slope);

    public static Dual operator +(Dual a, Dual b) => new(a.Value + b.Value, a.Slope + b.Slope);

    public static Dual operator -(Dual a, Dual b) => new(a.Value - b.Value, a.Slope - b.Slope);

    public static Dual operator *(Dual a, Dual b) => new(a.Value * b.Value, (a.Slope * b.Value) + (a.Value * b.Slope));

    public static Dual operator /(Dual a, Dual b) => a * b.Through(1 / b.Value, -1 / (b.Value * b.Value));

    public static Dual Square(Dual a) => a * a;

    public static Dual Sqrt(Dual a) => a.Through(Math.Sqrt(a.Value), 0.5 / Math.Sqrt(a.Value));

    public static Dual Exp(Dual a) => a.Through(Math.Exp(a.Value), Math.Exp(a.Value));

    public static Dual Log(Dual a) => a.Through(Math.Log(a.Value), 1 / a.Value);

    public static Dual Pow(Dual a, Dual power) => Exp(power * Log(a));

    public static Dual Sin(Dual a) => a.Through(Math.Sin(a.Value), Math.Cos(a.Value));

    public static Dual Cos(Dual a) => a.Through(Math.Cos(a.Value), -Math.Sin(a.Value));

    public static Dual Atan(Dual a) => a.Through(Math.Atan(a.Value), 1 / (1 + (a.Value * a.Value)));

    /// <summary>Σ term(i) for i from 1 to <paramref name="count"/>.</summary>
    public static Dual Sum(int count, Func<int, Dual> term) =>
        Enumerable.Range(1, count).Aggregate(default(Dual), (sum, i) => sum + term(i));

    public static Dual SumOfSquares(int count, Func<int, Dual> residual) => Sum(count, i => Square(residual(i)));

    public static Dual SumOfSquares(params Dual[] residuals) => SumOfSquares(residuals.Length, i => residuals[i - 1]);

    public static Dual Product(Dual[] factors) => factors.Aggregate((product, factor) => product * factor);

    /// <summary>The formula with its gradient, which takes one pass for each variable.</summary>
    public static ValueAndGradient Differentiate(Func<Dual[], Dual> formula) => (x, gradient) =>
    {
        Dual[] point = [.. x.ToArray().Select(value => new Dual(value, 0))];
        Dual result = default;
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = new Dual(x[i], 1);
            result = formula(point);
            (gradient[i], point[i]) = (result.Slope, x[i]);
        }

        return result.Value;
    };

    private Dual Through(double value, double derivative) => new(value, Slope == 0 ? 0 : derivative * Slope);
}
