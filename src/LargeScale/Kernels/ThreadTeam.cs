using LargeScale.Kernels;

namespace LargeScale;

/// <summary>
/// Parallel loops that allocate nothing and start in about a microsecond. Inside an objective they follow
/// <see cref="SolverOptions.Threads"/>.
/// </summary>
/// <remarks>
/// Concurrent callers share the workers. A worker ends after a second or two without work, or half a minute while a solve or
/// another <see cref="Limit"/> that has run a parallel loop lasts.
/// </remarks>
public static class ThreadTeam
{
    private const int MostThreads = 1024;

    /// <summary>The calling thread's limit, or 0 for all cores.</summary>
    [ThreadStatic]
    private static int _limit;

    /// <summary>Whether the calling thread is inside a <see cref="Limit"/>, as it is throughout a solve.</summary>
    [ThreadStatic]
    private static bool _isInScope;

    [ThreadStatic]
    private static bool _holdsWorkers;

    /// <summary>How many threads a loop started by the calling thread may use. All cores unless limited.</summary>
    public static int Threads => _limit == 0 ? Environment.ProcessorCount : _limit;

    /// <summary>Sets <see cref="Threads"/> for the calling thread until the result is disposed of.</summary>
    /// <param name="threads">At least 1, or null to keep the current limit.</param>
    public static ThreadLimit Limit(int? threads)
    {
        var restorer = new ThreadLimit(_limit, _isInScope);
        if (threads is int limit)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(limit, 1, nameof(threads));
            _limit = Math.Min(limit, MostThreads);
        }

        _isInScope = true;
        return restorer;
    }

    /// <summary>
    /// Runs <paramref name="loop"/> for each index from 0 to <paramref name="count"/> − 1. The first exception from any
    /// thread reaches the caller. A loop inside a parallel loop runs on its own thread alone. The call ends only when every
    /// thread has left the loop; an interrupt that the loop does not meet stays pending.
    /// </summary>
    public static void For<TLoop>(int count, in TLoop loop)
        where TLoop : struct, IParallelLoop, allows ref struct
    {
        TLoop body = loop;
        if (LoopTimer.Current is { } timer)
        {
            timer.Run(count, ref body);
            return;
        }

        int helpers = count > 1 ? Math.Min(Threads, count) - 1 : 0;
        if (helpers > 0)
        {
            HoldWorkersForScope();
            LoopHandover.Run(count, helpers, body);
            return;
        }

        for (int index = 0; index < count; index++)
        {
            body.Run(index, 0);
        }
    }

    /// <summary>Runs <c>body(index, worker)</c> as <see cref="IParallelLoop.Run"/> would be run.</summary>
    public static void For(int count, Action<int, int> body)
    {
        ArgumentNullException.ThrowIfNull(body);
        For(count, new DelegateLoop(body));
    }

    internal static void Restore(int limit, bool isInScope)
    {
        (_limit, _isInScope) = (limit, isInScope);
        if (_holdsWorkers && !isInScope)
        {
            _holdsWorkers = false;
            WorkerPool.EndHold();
        }
    }

    private static void HoldWorkersForScope()
    {
        if (_isInScope && !_holdsWorkers)
        {
            _holdsWorkers = true;
            WorkerPool.BeginHold();
        }
    }

    private readonly struct DelegateLoop(Action<int, int> body) : IParallelLoop
    {
        public void Run(int index, int worker) => body(index, worker);
    }
}
