using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace LargeScale.Kernels;

/// <summary>The threads behind one parallel loop: its caller, and the workers that <see cref="WorkerPool"/> sends.</summary>
internal sealed unsafe class Crew
{
    private static readonly Spares<Crew> Idle = new();

    private readonly List<Worker> _workers = [];
    private LoopCall _call;
    private void* _loop;
    private Share[] _shares = [];
    private Exception? _failure;

    public int Helpers => _call.Helpers;

    public bool IsFull => _workers.Count == Helpers;

    /// <summary>Runs the loop at an address. However this ends, no worker is still using it.</summary>
    public static void Run(void* loop, in LoopCall call)
    {
        Crew crew = Idle.Take() ?? new Crew();
        crew.Divide(loop, call);
        try
        {
            WorkerPool.Hire(crew);
            crew.Work(0);
        }
        finally
        {
            crew.Disband();
        }

        Exception? failure = crew._failure;
        crew._failure = null;
        Idle.Return(crew);
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }
    }

    public void Enlist(Worker worker)
    {
        _workers.Add(worker);
        worker.Call(this, _workers.Count);
    }

    /// <summary>
    /// Takes indices from this worker's own share and then from the others', until none is left. Threads that work far
    /// apart keep their caches warm from one loop to the next, and do not both fault in the same huge page.
    /// </summary>
    public void Work(int worker)
    {
        try
        {
            using ThreadLimit nested = ThreadTeam.Limit(1);
            for (int turn = 0, threads = Helpers + 1; turn < threads; turn++)
            {
                ref Share share = ref _shares[(worker + turn) % threads];
                for (long index; (index = Interlocked.Increment(ref share.Next) - 1) < share.End && _failure is null;)
                {
                    _call.Run(_loop, (int)index, worker);
                }
            }
        }
        catch (Exception exception)
        {
            bool isFirst = Interlocked.CompareExchange(ref _failure, exception, null) is null;
            if (!isFirst && worker == 0 && exception is ThreadInterruptedException)
            {
                // Only the first exception is thrown, so the caller's next wait must meet the interrupt.
                Thread.CurrentThread.Interrupt();
            }
        }
    }

    private void Divide(void* loop, in LoopCall call)
    {
        _loop = loop;
        _call = call;
        _workers.EnsureCapacity(call.Helpers);
        int threads = call.Helpers + 1;
        _shares = _shares.Length < threads ? new Share[threads] : _shares;
        for (int i = 0; i < threads; i++)
        {
            _shares[i] = new Share { Next = (long)call.Count * i / threads, End = call.Count * (i + 1L) / threads };
        }
    }

    private void Disband()
    {
        WorkerPool.StopHiring(this);
        foreach (Worker worker in _workers)
        {
            worker.Dismiss();
        }

        WorkerPool.TakeBack(_workers);
        _workers.Clear();
    }

    /// <summary>One thread's range of indices, padded so that no two share a cache line.</summary>
    [StructLayout(LayoutKind.Sequential, Size = 128)]
    private struct Share
    {
        public long Next, End;
    }
}
