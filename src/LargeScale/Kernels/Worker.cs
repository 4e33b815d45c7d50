using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;

namespace LargeScale.Kernels;

/// <summary>A background thread that spins briefly between loops and then parks.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A worker and its event last as long as the process.")]
internal sealed class Worker
{
    /// <summary>Long enough to bridge the serial code between two kernels.</summary>
    private static readonly TimeSpan SpinTime = TimeSpan.FromMicroseconds(200);

    private readonly AutoResetEvent _wake = new(false);
    private volatile State _state;
    private volatile bool _parked;

    public Worker(Crew crew, int place) =>
        new Thread(() => Serve(crew, place)) { IsBackground = true, Name = "LargeScale worker" }.UnsafeStart();

    private enum State
    {
        Idle,
        Called,
        Working,
    }

    public void Call()
    {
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
        for (var spin = default(SpinWait); _state != State.Idle;)
        {
            spin.SpinOnce(sleep1Threshold: -1);
        }
    }

    private void Serve(Crew crew, int place)
    {
        while (true)
        {
            AwaitCall();
            if (Interlocked.CompareExchange(ref _state, State.Working, State.Called) == State.Called)
            {
                crew.Work(place);
                _state = State.Idle;
            }
        }
    }

    private void AwaitCall()
    {
        long start = Stopwatch.GetTimestamp();
        while (_state != State.Called && Stopwatch.GetElapsedTime(start) < SpinTime)
        {
            Thread.SpinWait(4);
        }

        // The fence pairs with the one in Call: either the caller sees the flag, or this thread sees the call.
        Interlocked.Exchange(ref _parked, true);
        if (_state != State.Called)
        {
            _wake.WaitOne();
        }

        _parked = false;
    }
}
