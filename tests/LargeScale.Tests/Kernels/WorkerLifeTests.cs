using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using LargeScale.Kernels;

namespace LargeScale.Tests.Kernels;

/// <summary>These run alone, because any other test would keep the shared workers busy.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(WorkerLifeTests))]
public class WorkerLifeTests
{
    /// <summary>Only so that a failure does not hang the run.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Fact]
    public void IdleWorkersEndAndOthersStartWhenNeeded()
    {
        Thread[] first = Workers(threads: 4);
        Assert.All(first, worker => Assert.True(worker.Join(Patience)));
        Assert.Equal(3, Workers(threads: 4).Except(first).Count());
    }

    [Fact]
    public void WorkersOutlastASerialStretchInsideALimit()
    {
        using ThreadLimit solve = ThreadTeam.Limit(null);
        Thread worker = Assert.Single(Workers(threads: 2));
        Assert.False(worker.Join(2.5 * WorkerPool.IdleTime));
        Assert.Equal([worker], Workers(threads: 2));
    }

    [Fact]
    public void AnInterruptLeftOnAWorkerDoesNoHarm()
    {
        Thread worker = Assert.Single(Workers(threads: 2));
        worker.Interrupt();
        Assert.True(worker.Join(Patience));
        Assert.Single(Workers(threads: 2));
    }

    [Fact]
    public void ConcurrentCallersShareOneSetOfWorkersAndEachGetsItsTurn()
    {
        // More than any other test leaves behind.
        int threads = Environment.ProcessorCount + 64;
        using ThreadLimit keepWorkers = ThreadTeam.Limit(null);
        Thread[] alone = Workers(threads);
        using var callers = new Barrier(4);
        var together = new ConcurrentBag<Thread[]>();
        Thread[] starters = [.. Enumerable.Range(0, 4).Select(_ => new Thread(() => together.Add(Workers(threads, callers))))];
        Array.ForEach(starters, starter => starter.Start());
        Array.ForEach(starters, starter => starter.Join());
        Assert.All(together, workers => Assert.Equal(alone.ToHashSet(), workers.ToHashSet()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NothingOfALoopIsKeptAfterIt(bool fails)
    {
        using ThreadLimit limit = ThreadTeam.Limit(2);
        WeakReference used = UseAnObject(fails);
        GC.Collect();
        Assert.False(used.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference UseAnObject(bool fails)
    {
        var used = new FormatException();
        using var meeting = new Barrier(2);
        void Use(int index, int worker)
        {
            meeting.SignalAndWait();
            if (fails && worker == 0)
            {
                throw used;
            }
        }

        Assert.Same(fails ? used : null, Record.Exception(() => ThreadTeam.For(2, Use)));
        return new WeakReference(used);
    }

    /// <summary>The workers of a loop that ends only when all its threads have met, and its caller has met the others.</summary>
    private static Thread[] Workers(int threads, Barrier? callers = null)
    {
        using ThreadLimit limit = ThreadTeam.Limit(threads);
        using var meeting = new Barrier(threads);
        var team = new Thread[threads];
        ThreadTeam.For(threads, (_, worker) =>
        {
            team[worker] = Thread.CurrentThread;
            if (worker == 0)
            {
                callers?.SignalAndWait(Patience);
            }

            meeting.SignalAndWait(Patience);
        });
        return team[1..];
    }
}
