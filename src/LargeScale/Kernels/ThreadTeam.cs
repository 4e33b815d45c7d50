using LargeScale.Kernels;

namespace LargeScale;

/// <summary>
/// Parallel loops that allocate nothing and start in about a microsecond. Inside an objective they follow
/// <see cref="SolverOptions.Threads"/>.
/// </summary>
public static class ThreadTeam
{
    private const int MostThreads = 1024;

    /// <summary>The calling thread's limit, or 0 for all cores.</summary>
    [ThreadStatic]
    private static int _limit;

    /// <summary>How many threads a loop started by the calling thread may use. All cores unless limited.</summary>
    public static int Threads => _limit == 0 ? Environment.ProcessorCount : _limit;

    /// <summary>Sets <see cref="Threads"/> for the calling thread until the result is disposed of.</summary>
    /// <param name="threads">At least 1, or null to keep the current limit.</param>
    public static ThreadLimit Limit(int? threads)
    {
        var restorer = new ThreadLimit(_limit);
        if (threads is int limit)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(limit, 1, nameof(threads));
            _limit = Math.Min(limit, MostThreads);
        }

        return restorer;
    }

    /// <summary>
    /// Runs <paramref name="loop"/> for each index from 0 to <paramref name="count"/> − 1. The first exception from any
    /// thread reaches the caller. A loop inside a parallel loop runs on its own thread alone.
    /// </summary>
    public static void For<TLoop>(int count, in TLoop loop)
        where TLoop : struct, IParallelLoop, allows ref struct
    {
        TLoop body = loop;
        int helpers = count > 1 ? Math.Min(Threads, count) - 1 : 0;
        if (helpers > 0)
        {
            Crew.Run(count, helpers, body);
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

    internal static void Restore(int limit) => _limit = limit;

    private readonly struct DelegateLoop(Action<int, int> body) : IParallelLoop
    {
        public void Run(int index, int worker) => body(index, worker);
    }
}
