using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace LargeScale.Kernels;

/// <summary>A background thread that spins briefly between loops, then parks, and ends when its pool lets it go.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The worker's own thread disposes of the event as it ends.")]
internal sealed class Worker
{
    /// <summary>Long enough to bridge the serial code between two kernels.</summary>
    private static readonly TimeSpan SpinTime = TimeSpan.FromMicroseconds(200);

    private readonly AutoResetEvent _wake = new(false);
    private volatile State _state;
    private volatile bool _parked;
    private int _place;

    public Worker() => new Thread(Serve) { IsBackground = true, Name = "LargeScale worker" }.UnsafeStart();

    private enum State
    {
        Idle,
        Called,
        Working,
    }

    /// <summary>The crew that this worker belongs to, from <see cref="Call"/> until <see cref="Free"/>.</summary>
    public Crew? Crew { get; private set; }

    public void Call(Crew crew, int place)
    {
        (Crew, _place) = (crew, place);
        Interlocked.Exchange(ref _state, State.Called);
        if (_parked)
        {
            _wake.Set();
        }
    }

    /// <summary>Waits for the worker if it has started. On a busy machine it may not have, and is then excused.</summary>
    public void Dismiss()
    {
        Interlocked.CompareExchange(ref _state, State.Idle, State.Called);
        for (int turn = 0; _state != State.Idle;)
        {
            SpinGate.Pause(ref turn);
        }
    }

    public void Free() => Crew = null;

    private void Serve()
    {
        while (AwaitCall())
        {
            if (Interlocked.CompareExchange(ref _state, State.Working, State.Called) == State.Called)
            {
                Crew!.Work(_place);
                _state = State.Idle;
            }
        }

        _wake.Dispose();
    }

    /// <returns>False if the worker has left the pool.</returns>
    private bool AwaitCall()
    {
        long start = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(start) < SpinTime)
        {
            if (_state == State.Called)
            {
                return true;
            }

            Thread.SpinWait(4);
        }

        // The fence pairs with the one in Call: either the caller sees the flag, or this thread sees the call.
        Interlocked.Exchange(ref _parked, true);
        while (_state != State.Called && !Park())
        {
            if (WorkerPool.TryRetire(this, Stopwatch.GetElapsedTime(start)))
            {
                return false;
            }
        }

        _parked = false;
        return true;
    }

    /// <returns>False if nothing woke the worker.</returns>
    private bool Park()
    {
        try
        {
            return _wake.WaitOne(WorkerPool.IdleTime);
        }
        catch (ThreadInterruptedException)
        {
            // It was meant for a loop's body, which has returned. Unhandled, it would end the process.
            return true;
        }
    }
}
