using LargeScale.Frameworks;

namespace LargeScale.Steps;

/// <summary>
/// A trust region measured in conjugate-gradient iterations. On an ill-conditioned face the late iterations carry many
/// variables a little way past their bounds, projection then spoils the step, and the search keeps only a sliver of it.
/// </summary>
internal sealed class NewtonTrust
{
    private const int LeastIterations = 4;

    private int _pendingIterations;

    /// <summary>How many iterations the next direction may take.</summary>
    public double Iterations { get; private set; }

    public void Begin() => (Iterations, _pendingIterations) = (double.PositiveInfinity, 0);

    public void NoteIteration(int iteration) => _pendingIterations = iteration;

    /// <summary>Learns from a step, if a Newton direction has been computed since the last one.</summary>
    public void NoteStep(in Move move)
    {
        if (_pendingIterations == 0)
        {
            return;
        }

        if (move is { Lambda: < 0.5, Step.Cut: > 0 })
        {
            Iterations = Math.Max(LeastIterations, _pendingIterations * Math.Sqrt(move.Lambda));
        }
        else
        {
            Iterations *= move.Step.Cut == 0 ? 4 : 1.5;
        }

        _pendingIterations = 0;
    }
}
