using LargeScale.Problems;
using static LargeScale.Frameworks.EndingConstants;

namespace LargeScale.Frameworks;

/// <summary>The residuals that pass, by how the steps have been going. None exceeds the tolerance.</summary>
/// <param name="Tolerance">Once no step helps.</param>
/// <param name="Settled">Once f has settled.</param>
/// <param name="Falling">While f still falls.</param>
/// <param name="Scaled">For <see cref="Evidence.Scaled"/>.</param>
/// <param name="Absolute">For ‖pg‖₂, which needs no other.</param>
internal readonly record struct Goals(double Tolerance, double Settled, double Falling, double Scaled, double Absolute)
{
    /// <summary>
    /// A fixed scale makes the test a formula. Against the sensitivity, a tighter tolerance never asks for less.
    /// </summary>
    public static Goals For(ToleranceScale scale, SolverOptions options, Offers offers)
    {
        double tolerance = options.Tolerance ?? DefaultTolerance;
        double scaled = options.Tolerance is null ? ScaledAllowance * tolerance : double.PositiveInfinity;
        double loss = offers.Gradient ? 1 : DifferenceLoss;
        double Power(double power) => scale != ToleranceScale.Sensitivity ? tolerance
            : Math.Min(tolerance, Math.Pow(Math.Max(tolerance, DefaultTolerance), power) * loss);
        return new Goals(tolerance, Power(SettledPower), Power(FallingPower), scaled, options.AbsoluteTolerance);
    }

    public double At(Pace pace) => pace switch
    {
        Pace.Stuck => Tolerance,
        Pace.Settled => Settled,
        _ => Falling,
    };
}
