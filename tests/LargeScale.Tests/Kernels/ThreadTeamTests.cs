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
