namespace LargeScale.Tests.Kernels;

public class ThreadTeamTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void EveryIndexRunsOnceOnAWorkerWithinTheLimit(int threads)
    {
        using ThreadLimit limit = ThreadTeam.Limit(threads);
        for (int count = 0; count < 200; count++)
        {
            int[] runs = new int[count], workers = new int[count];
            ThreadTeam.For(count, (index, worker) => (workers[index], _) = (worker, Interlocked.Increment(ref runs[index])));
            Assert.All(runs, times => Assert.Equal(1, times));
            Assert.All(workers, worker => Assert.InRange(worker, 0, threads - 1));
        }
    }

    [Fact]
    public void AnExceptionOnAWorkerReachesTheCallerAndTheTeamWorksOn()
    {
        using ThreadLimit limit = ThreadTeam.Limit(2);
        using var meeting = new Barrier(2);
        void FailOnTheWorker(int index, int worker)
        {
            meeting.SignalAndWait();
            if (worker == 1)
            {
                throw new FormatException($"from index {index}");
            }
        }

        for (int repeat = 0; repeat < 3; repeat++)
        {
            Assert.Throws<FormatException>(() => ThreadTeam.For(2, FailOnTheWorker));
        }
    }

    [Fact]
    public void LimitsNestAndInnerLoopsRunAlone()
    {
        using (ThreadTeam.Limit(3))
        {
            using (ThreadTeam.Limit(null))
            {
                ThreadTeam.For(8, (_, _) => Assert.Equal(1, ThreadTeam.Threads));
            }

            Assert.Equal(3, ThreadTeam.Threads);
        }

        Assert.Equal(Environment.ProcessorCount, ThreadTeam.Threads);
    }

    [Fact]
    public void SpansSurviveACollectionThatMovesThem()
    {
        using ThreadLimit limit = ThreadTeam.Limit(3);
        int[] values = new int[12];
        ThreadTeam.For(values.Length, new CollectThenWrite { Values = values });
        Assert.Equal(Enumerable.Range(0, values.Length), values);
    }

    [Fact]
    public void AnInterruptWaitsForTheWorkersAndStaysPending() => OnItsOwnThread(() =>
    {
        using ThreadLimit limit = ThreadTeam.Limit(2);
        using var meeting = new Barrier(2);
        using var returned = new ManualResetEventSlim();
        bool hasWorkerFinished = false;
        ThreadTeam.For(2, (_, worker) =>
        {
            meeting.SignalAndWait();
            if (worker == 0)
            {
                Thread.CurrentThread.Interrupt();
            }
            else
            {
                hasWorkerFinished = !returned.Wait(200);
            }
        });
        Assert.True(hasWorkerFinished);
        Assert.Throws<ThreadInterruptedException>(() => Thread.Sleep(0));
        returned.Set();
    });

    [Fact]
    public void AnInterruptIsNotLostBehindAWorkersException() => OnItsOwnThread(() =>
    {
        using ThreadLimit limit = ThreadTeam.Limit(2);
        using var meeting = new Barrier(2);
        Thread? failing = null;
        void FailInTurn(int index, int worker)
        {
            meeting.SignalAndWait();
            if (worker == 1)
            {
                Volatile.Write(ref failing, Thread.CurrentThread);
                throw new FormatException();
            }

            // A parked worker has handed in its exception.
            SpinWait.SpinUntil(() => Volatile.Read(ref failing)?.ThreadState.HasFlag(ThreadState.WaitSleepJoin) == true);
            Thread.CurrentThread.Interrupt();
            Thread.Sleep(Timeout.Infinite);
        }

        Assert.Throws<FormatException>(() => ThreadTeam.For(2, FailInTurn));
        Assert.Throws<ThreadInterruptedException>(() => Thread.Sleep(0));
    });

    [Fact]
    public void CallersThatContendKeepTheirInterrupts()
    {
        const int Loops = 2000, Count = 4;
        Parallel.For(0, 4, _ => OnItsOwnThread(() =>
        {
            using ThreadLimit limit = ThreadTeam.Limit(3);
            int runs = 0;
            Thread.CurrentThread.Interrupt();
            for (int loop = 0; loop < Loops; loop++)
            {
                ThreadTeam.For(Count, (_, _) => Interlocked.Increment(ref runs));
            }

            Assert.Throws<ThreadInterruptedException>(() => Thread.Sleep(0));
            Assert.Equal(Loops * Count, runs);
        }));
    }

    [Fact]
    public void ARefStructRunsOnAllThreadsAtOnce()
    {
        using ThreadLimit limit = ThreadTeam.Limit(3);
        using var meeting = new Barrier(3);
        Span<int> workers = stackalloc int[3];
        ThreadTeam.For(3, new Meet(meeting, workers));
        Assert.Equal([0, 1, 2], workers.ToArray().Order());
    }

    [Fact]
    public void ThreadsShareTheFieldsThatALoopWrites()
    {
        using ThreadLimit limit = ThreadTeam.Limit(3);
        string[] tickets = new string[12];
        ThreadTeam.For(tickets.Length, new TakeTickets { Tickets = tickets });
        Assert.All(tickets, ticket => Assert.Equal("xxx", ticket));
    }

    /// <summary>An interrupt that goes astray must not reach the test runner.</summary>
    private static void OnItsOwnThread(Action test)
    {
        Exception? failure = null;
        var thread = new Thread(() => failure = Record.Exception(test));
        thread.Start();
        thread.Join();
        Assert.Null(failure);
    }

    private readonly ref struct Meet(Barrier meeting, Span<int> workers) : IParallelLoop
    {
        private readonly Span<int> _workers = workers;

        public void Run(int index, int worker)
        {
            meeting.SignalAndWait();
            _workers[index] = worker;
        }
    }

    private ref struct TakeTickets : IParallelLoop
    {
        public Span<string> Tickets;
        private string? _text;
        private int _taken;

        public void Run(int index, int worker)
        {
            Interlocked.CompareExchange(ref _text, new string('x', 3), null);
            GC.Collect(1, GCCollectionMode.Forced, blocking: true, compacting: true);
            Tickets[Interlocked.Increment(ref _taken) - 1] = _text;
        }
    }

    private ref struct CollectThenWrite : IParallelLoop
    {
        public Span<int> Values;

        public readonly void Run(int index, int worker)
        {
            GC.Collect(1, GCCollectionMode.Forced, blocking: true, compacting: true);
            Values[index] = index;
        }
    }
}
