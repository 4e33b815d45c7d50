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
    private int _spoiltSteps;
    private long _spoiltIterations;
    private long _allIterations;

    /// <summary>How many iterations the next direction may take.</summary>
    public double Iterations { get; private set; }

    /// <summary>Whether a good part of the work so far has gone into spoilt steps.</summary>
    public bool IsLost => _spoiltSteps >= 5 && _spoiltIterations > _allIterations / 3;

    public void Begin() =>
        (Iterations, _pendingIterations, _spoiltSteps, _spoiltIterations, _allIterations) = (double.PositiveInfinity, 0, 0, 0, 0);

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
            (_spoiltSteps, _spoiltIterations) = (_spoiltSteps + 1, _spoiltIterations + _pendingIterations);
        }
        else
        {
            Iterations *= move.Step.Cut == 0 ? 4 : 1.5;
        }

        (_allIterations, _pendingIterations) = (_allIterations + _pendingIterations, 0);
    }
}
