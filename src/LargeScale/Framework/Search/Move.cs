using LargeScale.Kernels;
using static LargeScale.Frameworks.SearchConstants;

namespace LargeScale.Frameworks;

/// <summary>A step p = P(x + λd) − x and what f did along it.</summary>
/// <param name="Lambda">λ.</param>
/// <param name="Step">p, with the slope at its start.</param>
/// <param name="Change">f(x + p) − f(x), or NaN if f or its gradient is not finite there.</param>
/// <param name="EndSlope">g(x + p)ᵀp.</param>
internal readonly record struct Move(double Lambda, Step Step, double Change, double EndSlope)
{
    /// <summary>GA1, which is also condition (a): f(x + p) ≤ f(x) + γg(x)ᵀp.</summary>
    public bool DecreasesEnough => Change <= Gamma * Step.Slope;

    /// <summary>GA2: g(x + p)ᵀp ≥ βg(x)ᵀp.</summary>
    public bool FlattensEnough => EndSlope >= Beta * Step.Slope;

    /// <summary>
    /// Whether the slope has vanished, though not as at the bottom of a parabola. The step may then have crossed a valley,
    /// to ground where the gradient shows no way back.
    /// </summary>
    public bool EndsOnPlateau =>
        Math.Abs(EndSlope) <= -Flat * Step.Slope && Math.Abs((2 * Change / Step.Slope) - 1) > NearlyStraight;

    /// <summary>Whether the direction was the projected gradient.</summary>
    public bool IsAlongGradient { get; init; }

    /// <summary>Whether a bound ended the step before GA2 held. Any other acceptable step is sufficiently long.</summary>
    public bool IsShort { get; init; }

    /// <summary>The fraction of a rejected step to try next: where a polynomial through the step's two ends is least.</summary>
    public double ShorterFraction()
    {
        // In units of the promised decrease, so that no square leaves the range of a double.
        double change = Change / -Step.Slope, endSlope = EndSlope / -Step.Slope, quadratic = 0.5 / (change + 1);
        double z = endSlope - 1 - (3 * change), root = Math.Sqrt((z * z) + endSlope);
        double cubic = (root + z + 1) / (endSlope + 1 + (2 * root));

        // Moré and Thuente's choice: a cubic that reaches further than the parabola is only half believed.
        double fraction = !(cubic > 0) ? quadratic : cubic < quadratic ? cubic : (cubic + quadratic) / 2;
        return double.IsNaN(fraction) ? BlindFraction : Math.Clamp(fraction, LeastFraction, MostFraction);
    }

    /// <summary>The multiple of a step that failed GA2 at which the slope, extrapolated, would vanish.</summary>
    public double LongerMultiple() => EndSlope > Step.Slope ? Step.Slope / (Step.Slope - EndSlope) : double.PositiveInfinity;
}
