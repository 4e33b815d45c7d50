using LargeScale.Kernels;

namespace LargeScale.Frameworks;

/// <summary>A step p = P(x + λd) − x and what f did along it.</summary>
/// <param name="Lambda">λ.</param>
/// <param name="Step">p, with the slope at its start.</param>
/// <param name="Change">f(x + p) − f(x), or NaN if f or its gradient is not finite there.</param>
/// <param name="EndSlope">g(x + p)ᵀp.</param>
internal readonly record struct Move(double Lambda, Step Step, double Change, double EndSlope)
{
    /// <summary>γ of Definition 3.2.</summary>
    public const double Gamma = 1e-4;

    /// <summary>β of Definition 3.2.</summary>
    public const double Beta = 0.9;

    /// <summary>GA1, which is also condition (a): f(x + p) ≤ f(x) + γg(x)ᵀp.</summary>
    public bool DecreasesEnough => Change <= Gamma * Step.Slope;

    /// <summary>GA2: g(x + p)ᵀp ≥ βg(x)ᵀp.</summary>
    public bool FlattensEnough => EndSlope >= Beta * Step.Slope;

    /// <summary>Whether a bound ended the step before GA2 held. Any other acceptable step is sufficiently long.</summary>
    public bool IsShort { get; init; }

    /// <summary>The fraction of a rejected step to try next: where a polynomial through the step's two ends is least.</summary>
    public double ShorterFraction()
    {
        double slope = Step.Slope, quadratic = -slope / (2 * (Change - slope));
        double z = slope + EndSlope - (3 * Change), root = Math.Sqrt((z * z) - (slope * EndSlope));
        double cubic = (root + z - slope) / (EndSlope - slope + (2 * root));

        // Moré and Thuente's choice: a cubic that reaches further than the parabola is only half believed.
        double fraction = !(cubic > 0) ? quadratic : cubic < quadratic ? cubic : (cubic + quadratic) / 2;
        return double.IsNaN(fraction) ? 0.3 : Math.Clamp(fraction, 0.01, 0.6);
    }

    /// <summary>The multiple of a step that failed GA2 at which the slope, extrapolated, would vanish.</summary>
    public double LongerMultiple() => EndSlope > Step.Slope ? Step.Slope / (Step.Slope - EndSlope) : double.PositiveInfinity;
}
