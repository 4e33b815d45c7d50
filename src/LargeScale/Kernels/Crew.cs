using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace LargeScale.Kernels;

/// <summary>The threads behind one parallel loop. Crews are pooled, so that concurrent callers never share one.</summary>
internal sealed unsafe class Crew
{
    private static readonly Stack<Crew> Idle = new();
    private static readonly Lock IdleLock = new();

    private readonly List<Worker> _workers = [];
    private delegate*<void*, int, int, void> _invoke;
    private void* _loop;
    private int _count;
    private int _next;
    private ExceptionDispatchInfo? _failure;

    /// <remarks>
    /// Workers read the loop, spans included, from this frame. The garbage collector keeps a live frame up to date,
    /// so nothing needs pinning.
    /// </remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Run<TLoop>(int count, int helpers, TLoop loop)
        where TLoop : struct, IParallelLoop, allows ref struct
    {
        Crew crew = Rent();
        crew._invoke = &Invoke<TLoop>;
        crew._loop = Unsafe.AsPointer(ref loop);
        ExceptionDispatchInfo? failure = crew.Share(count, helpers);
        lock (IdleLock)
        {
            Idle.Push(crew);
        }

        failure?.Throw();
    }

    /// <summary>Takes indices until none is left.</summary>
    public void Work(int worker)
    {
        using ThreadLimit nested = ThreadTeam.Limit(1);
        try
        {
            for (int index; (uint)(index = Interlocked.Increment(ref _next) - 1) < (uint)_count && _failure is null;)
            {
                _invoke(_loop, index, worker);
            }
        }
        catch (Exception exception)
        {
            Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(exception), null);
        }
    }

    private static void Invoke<TLoop>(void* loop, int index, int worker)
        where TLoop : struct, IParallelLoop, allows ref struct => Unsafe.AsRef<TLoop>(loop).Run(index, worker);

    private static Crew Rent()
    {
        lock (IdleLock)
        {
            return Idle.TryPop(out Crew? crew) ? crew : new Crew();
        }
    }

    private ExceptionDispatchInfo? Share(int count, int helpers)
    {
        while (_workers.Count < helpers)
        {
            _workers.Add(new Worker(this, _workers.Count + 1));
        }

        (_count, _next) = (count, 0);
        for (int i = 0; i < helpers; i++)
        {
            _workers[i].Call();
        }

        Work(0);
        for (int i = 0; i < helpers; i++)
        {
            _workers[i].Dismiss();
        }

        return Interlocked.Exchange(ref _failure, null);
    }
}
