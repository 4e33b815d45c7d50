using System.Diagnostics;

namespace LargeScale.Kernels;

/// <summary>
/// The process's workers, which all callers share. With one caller they fill the cores, or the one loop that asks for more;
/// further callers add none. A crew that finds too few starts without them, and is sent the rest as they come free.
/// </summary>
internal static class WorkerPool
{
    /// <summary>How long an unused worker stays. Starting one again costs about a ten-thousandth of this.</summary>
    public static readonly TimeSpan IdleTime = TimeSpan.FromSeconds(1);

    /// <summary>
    /// How long it stays while the pool is held. That outlasts a solve's serial stretches, yet a limit that lasts as long as
    /// the program does not keep threads for ever.
    /// </summary>
    private static readonly TimeSpan HeldIdleTime = TimeSpan.FromSeconds(30);

    private static readonly SpinGate Gate = new();
    private static readonly List<Worker> Workers = [];

    /// <summary>Oldest first. Filling one before the next means that no two crews each wait for the other's workers.</summary>
    private static readonly List<Crew> ShortCrews = [];

    private static int _holds;
    private static long _lastHeld;

    /// <summary>Says that more loops are to come, until <see cref="EndHold"/>.</summary>
    public static void BeginHold()
    {
        using SpinGate.Scope held = Gate.Enter();
        _holds++;
    }

    public static void EndHold()
    {
        using SpinGate.Scope held = Gate.Enter();
        _holds--;
        _lastHeld = Stopwatch.GetTimestamp();
    }

    /// <summary>Sends workers to a crew, now or later, until it is full or <see cref="StopHiring"/> is called.</summary>
    public static void Hire(Crew crew)
    {
        using SpinGate.Scope held = Gate.Enter();
        ShortCrews.Add(crew);
        FillCrews();
    }

    public static void StopHiring(Crew crew)
    {
        using SpinGate.Scope held = Gate.Enter();
        ShortCrews.Remove(crew);
    }

    /// <summary>Takes back workers that have been dismissed.</summary>
    public static void TakeBack(List<Worker> workers)
    {
        using SpinGate.Scope held = Gate.Enter();
        foreach (Worker worker in workers)
        {
            worker.Free();
        }

        FillCrews();
    }

    public static bool TryRetire(Worker worker, TimeSpan idle)
    {
        using SpinGate.Scope held = Gate.Enter();
        bool isHeld = _holds > 0 || Stopwatch.GetElapsedTime(_lastHeld) < IdleTime;
        return worker.Crew is null && (!isHeld || idle >= HeldIdleTime) && Workers.Remove(worker);
    }

    /// <remarks>Always from the front, so that a thread keeps its place from loop to loop and a surplus is left to end.</remarks>
    private static void FillCrews()
    {
        for (int next = 0; ShortCrews.Count > 0; next++)
        {
            Crew crew = ShortCrews[0];
            if (next == Workers.Count && !TryGrow(Math.Max(Environment.ProcessorCount - 1, crew.Helpers)))
            {
                return;
            }

            if (Workers[next].Crew is null)
            {
                crew.Enlist(Workers[next]);
                if (crew.IsFull)
                {
                    ShortCrews.RemoveAt(0);
                }
            }
        }
    }

    private static bool TryGrow(int most)
    {
        if (Workers.Count >= most)
        {
            return false;
        }

        try
        {
            Workers.EnsureCapacity(most);
            Workers.Add(new Worker());
            return true;
        }
        catch (OutOfMemoryException)
        {
            // The system has no thread to spare. A loop gives the same result on fewer.
            return false;
        }
    }
}
