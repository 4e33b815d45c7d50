using LargeScale.Frameworks;

namespace LargeScale.Steps;

/// <summary>Asks <see cref="SolverOptions.Direction"/>.</summary>
internal sealed class UserDirection(SolveState state, Face face) : IStepDirection
{
    public void Begin()
    {
        // Any history is the user's to keep.
    }

    public bool TryCompute(Span<double> direction)
    {
        Point point = state.Current;
        var iterate = new Iterate
        {
            X = point.X,
            Value = point.Value,
            Gradient = point.Gradient,
            Lower = state.Box.Lower,
            Upper = state.Box.Upper,
        };
        direction.Clear();
        state.Options.Direction?.Compute(iterate, direction);
        face.Confine(direction);
        return true;
    }
}
