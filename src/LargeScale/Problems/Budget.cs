using System.Diagnostics;

namespace LargeScale.Problems;

/// <summary>What a solve has spent, and the limit or request that has ended it.</summary>
internal sealed class Budget
{
    private SolverOptions _options = SolverOptions.Default;
    private CancellationToken _cancellation;
    private long _started;

    public int Iterations { get; set; }

    public long Evaluations { get; set; }

    public long HessianProducts { get; set; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_started);

    /// <summary>Null while the solve runs.</summary>
    public SolveStatus? Ending { get; private set; }

    public void Begin(SolverOptions options, CancellationToken cancellation)
    {
        (_options, _cancellation, _started) = (options, cancellation, Stopwatch.GetTimestamp());
        (Iterations, Evaluations, HessianProducts, Ending) = (0, 0, 0, null);
    }

    /// <summary>Lets go of the user's callbacks and token.</summary>
    public void End() => (_options, _cancellation) = (SolverOptions.Default, default);

    /// <summary>Records a reason to stop. The first one stands.</summary>
    public void Stop(SolveStatus reason) => Ending ??= reason;

    public bool AllowsWork()
    {
        if (_cancellation.IsCancellationRequested)
        {
            Stop(SolveStatus.Cancelled);
        }
        else if (_options.TimeLimit is TimeSpan limit && Elapsed >= limit)
        {
            Stop(SolveStatus.TimeLimit);
        }

        return Ending is null;
    }

    public bool AllowsStep()
    {
        if (Iterations >= _options.MaxIterations)
        {
            Stop(SolveStatus.IterationLimit);
        }

        return AllowsWork();
    }

    public bool AllowsEvaluation()
    {
        if (Evaluations >= _options.MaxEvaluations)
        {
            Stop(SolveStatus.EvaluationLimit);
        }

        return AllowsWork();
    }
}
