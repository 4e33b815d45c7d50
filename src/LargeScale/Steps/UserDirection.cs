using LargeScale.Frameworks;
using LargeScale.Problems;

namespace LargeScale.Steps;

/// <summary>Asks <see cref="SolverOptions.Direction"/>.</summary>
internal sealed class UserDirection(Problem problem, Iterates iterates, Face face) : IStepDirection
{
    public bool TryCompute(Span<double> direction)
    {
        Point point = iterates.Current;
        var iterate = new Iterate
        {
            X = point.X,
            Value = point.Value,
            Gradient = point.Gradient,
            Lower = problem.Box.Lower,
            Upper = problem.Box.Upper,
        };
        direction.Clear();
        problem.Options.Direction?.Compute(iterate, direction);
        face.Confine(direction);
        return true;
    }
}
