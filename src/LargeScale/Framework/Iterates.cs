using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Frameworks;

/// <summary>The iterate, and the trial point that may succeed it.</summary>
internal sealed class Iterates(Problem problem)
{
    private bool _trialHoldsPrevious;

    /// <summary>The iterate, which is the best point so far.</summary>
    public Point Current { get; private set; } = new();

    /// <summary>The point that a line search is trying.</summary>
    public Point Trial { get; private set; } = new();

    /// <summary>The iterate before the current one, until the next line search overwrites it.</summary>
    public Point? Previous => _trialHoldsPrevious ? Trial : null;

    /// <summary>The move that led to the current point, if one did.</summary>
    public Move LastMove { get; private set; }

    public void Begin()
    {
        Trial.Resize(problem.Space.Length);
        Forget();
    }

    /// <summary>Makes the current point a start.</summary>
    public void Forget() => (LastMove, _trialHoldsPrevious) = (default, false);

    /// <summary>Puts the trial point at P(x + λd).</summary>
    public Step PlaceTrial(double lambda, ReadOnlySpan<double> direction)
    {
        _trialHoldsPrevious = false;
        return problem.Space.Move(problem.Box, Current.X, Current.Gradient, lambda, direction, Trial.X);
    }

    /// <summary>Trades the trial point for one of the caller's.</summary>
    public void SwapTrial(ref Point other) => (Trial, other) = (other, Trial);

    /// <summary>Makes the trial point the iterate.</summary>
    public void Accept(in Move move)
    {
        (Current, Trial, LastMove, _trialHoldsPrevious) = (Trial, Current, move, true);
        problem.Budget.Iterations++;
    }

    /// <summary>Starts afresh from a lower point that no step led to.</summary>
    public void RestartAt(Point lower)
    {
        Current.CopyFrom(lower);
        Forget();
    }
}
