using LargeScale.Tests.Standard;

namespace LargeScale.Benchmarks.Standard;

/// <summary>
/// The function that every solver is given. It counts evaluations and applies the one stopping test itself, so that the
/// solvers' own tests, which are switched off, play no part.
/// </summary>
internal sealed class Referee(StandardProblem problem, double tolerance)
{
    public const int MostEvaluations = 10_000;

    private readonly double _goal = tolerance * Math.Min(1, problem.Violation(problem.FeasibleStart()));
    private double _leastValue = double.PositiveInfinity;

    public StandardProblem Problem => problem;

    public int Evaluations { get; private set; }

    /// <summary>Whether the test has held at a point as low, to rounding, as any before it.</summary>
    public bool IsSolved { get; private set; }

    public bool IsOver => IsSolved || Evaluations >= MostEvaluations;

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        double value = problem.Function(x, gradient);
        if (!IsOver)
        {
            Evaluations++;
            _leastValue = value < _leastValue ? value : _leastValue;
            IsSolved = value <= _leastValue + (1e-10 * Math.Abs(value)) && problem.Violation(x, gradient) <= _goal;
        }

        return value;
    }
}
