using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>A small problem solved again and again on one solver, as in a control loop.</summary>
internal static class ResolveSuite
{
    private const int Variables = 10;
    private const int SolvesInBatch = 5_000;
    private const string WorkerName = "LargeScale work";

    /// <summary>Far longer than an idle worker spins before it parks.</summary>
    private static readonly TimeSpan ParkingTime = TimeSpan.FromMilliseconds(100);

    public static void Run(Bench bench)
    {
        bench.Table(
            $"Solving {Variables} variables again",
            $"One solver, default options and {Show.Threads(bench.Settings.Threads)}, from the same cold start each time. "
            + $"Bytes and wake-ups are totals over {SolvesInBatch:N0} solves. {Timing.Method}",
            "Objective", "Time for a solve", "Bytes allocated", "Worker wake-ups");
        using ThreadLimit limit = ThreadTeam.Limit(bench.Settings.Threads);
        var chain = new SpringChain(Variables);
        bench.Case("quadratic", () => Measure(bench, "quadratic", chain, chain.Quadratic));
        bench.Case("gradient only", () => Measure(bench, "gradient only", chain, chain));
    }

    private static void Measure(Bench bench, string name, SpringChain chain, IObjective objective)
    {
        var solver = new BoxSolver();
        var x = new double[Variables];
        long bytes = 0;
        void SolveBatch()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int solve = 0; solve < SolvesInBatch; solve++)
            {
                Array.Clear(x);
                solver.Solve(objective, chain.Lower, chain.Upper, x);
            }

            bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            chain.Check(x);
        }

        // The first batches grow the buffers and let the JIT finish.
        Timing.Repeat(() => Timing.Seconds(SolveBatch), seconds: 1);
        double seconds = Timing.Repeat(() => Timing.Seconds(SolveBatch)).Median();
        double wakeUps = WakeUps(() => ThreadTeam.For(2, (_, _) => { })) > 0 ? WakeUps(SolveBatch) : double.NaN;
        bench.Row(name, Show.Seconds(seconds / SolvesInBatch), Show.Count(bytes), Show.Count(wakeUps));
    }

    /// <summary>A parked worker that is woken parks again, which the kernel counts. A parallel loop proves the count.</summary>
    private static double WakeUps(Action action)
    {
        Thread.Sleep(ParkingTime);
        double before = Machine.ContextSwitches(WorkerName);
        action();
        Thread.Sleep(ParkingTime);
        return Machine.ContextSwitches(WorkerName) - before;
    }
}
