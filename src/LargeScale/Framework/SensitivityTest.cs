using LargeScale.Problems;

namespace LargeScale.Frameworks;

/// <summary>
/// Decides how small a residual against the <see cref="Sensitivity"/> to ask for, and when to pay for measuring it.
/// </summary>
internal sealed class SensitivityTest(SolveState state, StallMonitor stall, DriftMonitor drift)
{
    /// <summary>Enough once f is level.</summary>
    private const double Fine = 1e-9;

    /// <summary>Enough once f has settled. On the floor of a narrow valley the residual is small long before the end.</summary>
    private const double Finest = 1e-14;

    private readonly Sensitivity _sensitivity = new(state);
    private int _measuredAt;
    private double _residualPerNorm;

    /// <summary>Measured where the test holds, and otherwise perhaps an estimate.</summary>
    public double Residual { get; private set; }

    /// <summary>A differenced gradient has about this much more error than a computed one.</summary>
    private double Loss => state.Objective is DifferencedObjective ? 100 : 1;

    public void Begin()
    {
        _sensitivity.Begin();
        (_measuredAt, _residualPerNorm) = (0, double.PositiveInfinity);
    }

    /// <inheritdoc cref="StoppingTest.Holds"/>
    public bool Holds(bool isLastChance)
    {
        // Far out on an endless slope every gradient is small beside |H||x|. One that is lost in rounding ends the chase.
        if (!isLastChance && drift.IsOnEndlessSlope(growth: 1e3))
        {
            if (Meets(Finest * Loss, isLastChance) && drift.IsUnbounded(isLastChance: true))
            {
                state.Budget.Stop(SolveStatus.Unbounded);
            }

            return false;
        }

        return Meets(state.Options.Tolerance ?? DefaultGoal(isLastChance), isLastChance);
    }

    private double DefaultGoal(bool isLastChance) =>
        isLastChance || stall.IsCrawling ? StoppingTest.DefaultTolerance
        : stall.IsLevel ? Fine * Loss
        : stall.HasSettled ? Finest * Loss
        : 0;

    private bool Meets(double goal, bool isLastChance)
    {
        double norm = state.Current.ProjectedNorm, byLastMove = EstimateFromLastMove();
        Residual = double.IsFinite(_residualPerNorm) ? _residualPerNorm * norm : byLastMove;

        // Either estimate can be far out, so the wait after a measurement that failed grows with the length of the solve.
        int wait = state.Budget.Iterations - _measuredAt;
        bool isDue = (Residual <= goal && wait > _measuredAt / 32)
            || (byLastMove <= goal && wait > 2 + (_measuredAt / 4))
            || (goal > 0 && wait > 30 + (_measuredAt / 2));
        if (!(isDue || isLastChance) || _sensitivity.MeasureResidual(goal, isStrict: !isLastChance) is not double measured)
        {
            return false;
        }

        (Residual, _measuredAt, _residualPerNorm) = (measured, state.Budget.Iterations, measured / norm);
        return measured <= goal;
    }

    /// <summary>The residual if the Hessian were the multiple of I that the last move suggests.</summary>
    private double EstimateFromLastMove()
    {
        (Point point, Move move) = (state.Current, state.LastMove);
        double curvature = Math.Abs(move.EndSlope - move.Step.Slope) / move.Step.Length / move.Step.Length;
        double size = Math.Max(point.Arrival.Size, _sensitivity.SizeOfZero) * Math.Sqrt(state.Dimension);
        return curvature > 0 ? Math.Min(1, point.ProjectedNorm / (curvature * size)) : 1;
    }
}
