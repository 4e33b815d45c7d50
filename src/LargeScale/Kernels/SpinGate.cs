namespace LargeScale.Kernels;

/// <summary>
/// A lock for a few instructions. .NET's own locks and spinners sleep, and so throw on a thread that was interrupted;
/// this one leaves the interrupt pending.
/// </summary>
internal sealed class SpinGate
{
    /// <summary>A few microseconds. A longer wait suggests that the other thread needs this one's core.</summary>
    private const int SpinsBeforeYielding = 32;

    private volatile bool _isHeld;

    /// <summary>One turn of a wait that no interrupt can end.</summary>
    public static void Pause(ref int turn)
    {
        if (turn < SpinsBeforeYielding)
        {
            turn++;
            Thread.SpinWait(4);
        }
        else
        {
            Thread.Yield();
        }
    }

    public Scope Enter()
    {
        for (int turn = 0; _isHeld || Interlocked.Exchange(ref _isHeld, true);)
        {
            Pause(ref turn);
        }

        return new Scope(this);
    }

    public readonly ref struct Scope(SpinGate gate)
    {
        public void Dispose() => gate._isHeld = false;
    }
}
