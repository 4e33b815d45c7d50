using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Constrained;

/// <summary>The best point so far, with its multipliers.</summary>
internal sealed class Answer(Problem problem, int multiplierCount)
{
    private readonly Point _point = new();
    private readonly double[] _multipliers = new double[multiplierCount];

    /// <summary>The point in the user's variables.</summary>
    public Point Point => problem.Present(_point);

    public double[] RowMultipliers => _multipliers[problem.Space.Length..];

    public void Keep(Point point, ReadOnlySpan<double> multipliers)
    {
        _point.Resize(point.X.Length);
        _point.CopyFrom(point);
        multipliers.CopyTo(_multipliers);
    }

    /// <summary>The multipliers of the user's bounds. Where x = p − q, each bound is one of p or of q, by its sign.</summary>
    public double[] BoundMultipliers(in Box box)
    {
        int n = box.Lower.Length;
        double[] multipliers = _multipliers[..n];
        for (int j = 0; problem.Offers.IsSplit && j < n; j++)
        {
            (double p, double q, bool hasQ) = (_multipliers[j], _multipliers[n + j], problem.Box.Upper[n + j] > 0);
            bool hasP = problem.Box.Lower[j] < problem.Box.Upper[j] || !hasQ;
            multipliers[j] = Math.Max(0, hasQ ? -q : p) - Math.Max(0, hasP ? -p : q);
        }

        return multipliers;
    }
}
