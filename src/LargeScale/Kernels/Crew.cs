using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace LargeScale.Kernels;

/// <summary>The threads behind one parallel loop. Crews are pooled, so that concurrent callers never share one.</summary>
internal sealed unsafe class Crew
{
    private static readonly Stack<Crew> Idle = new();
    private static readonly Lock IdleLock = new();

    private readonly List<Worker> _workers = [];
    private delegate*<void*, int, int, void> _invoke;
    private void* _loop;
    private Share[] _shares = [];
    private int _threads;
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
        ExceptionDispatchInfo? failure = crew.Divide(count, helpers);
        lock (IdleLock)
        {
            Idle.Push(crew);
        }

        failure?.Throw();
    }

    /// <summary>
    /// Takes indices from this worker's own share and then from the others', until none is left. Threads that work far
    /// apart keep their caches warm from one loop to the next, and do not both fault in the same huge page.
    /// </summary>
    public void Work(int worker)
    {
        using ThreadLimit nested = ThreadTeam.Limit(1);
        try
        {
            for (int turn = 0; turn < _threads; turn++)
            {
                ref Share share = ref _shares[(worker + turn) % _threads];
                for (long index; (index = Interlocked.Increment(ref share.Next) - 1) < share.End && _failure is null;)
                {
                    _invoke(_loop, (int)index, worker);
                }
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

    private ExceptionDispatchInfo? Divide(int count, int helpers)
    {
        while (_workers.Count < helpers)
        {
            _workers.Add(new Worker(this, _workers.Count + 1));
        }

        _threads = helpers + 1;
        _shares = _shares.Length < _threads ? new Share[_threads] : _shares;
        for (int i = 0; i < _threads; i++)
        {
            _shares[i] = new Share { Next = (long)count * i / _threads, End = count * (i + 1L) / _threads };
        }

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

    /// <summary>One thread's range of indices, padded so that no two share a cache line.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 128)]
    private struct Share
    {
        public long Next, End;
    }
}
