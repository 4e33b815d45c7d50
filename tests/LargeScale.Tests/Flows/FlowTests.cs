using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Flows;

public class FlowTests
{
    private static PlantedNetwork Planted(int seed, int shapes, double trapped = 0)
    {
        int nodes = seed % 20 == 0 ? 1000 : 2 + (seed % 50);
        return new(seed, nodes, nodes * (1 + (seed % 6)), shapes, trapped);
    }

    private static FlowNetwork Network(
        double[] supplies, params (int Tail, int Head, double Lower, double Upper, ArcCost Cost)[] arcs)
    {
        var network = new FlowNetwork(supplies);
        Array.ForEach(arcs, arc => network.AddArc(arc.Tail, arc.Head, arc.Lower, arc.Upper, arc.Cost));
        return network;
    }

    private static void AssertSolved(PlantedNetwork planted, FlowResult result)
    {
        Assert.True(result.Converged, result.ToString());
        double[] excess = [.. planted.Network.Supplies], flows = result.Flows.ToArray();
        double value = 0;
        foreach (var (arc, flow) in planted.Arcs.Zip(flows))
        {
            Assert.InRange(flow, arc.Lower, arc.Upper);
            excess[arc.Tail] -= flow;
            excess[arc.Head] += flow;
            value += arc.Cost.Evaluate(flow, out _, out _);
        }

        Assert.InRange(excess.Sum(e => e * e), 0, 1e-12 * Math.Max(1e-12, planted.Network.Supplies.ToArray().Sum(s => s * s)));
        Assert.Equal(value, result.Value, 1e-10 * planted.Size);
        Assert.Equal(planted.Optimum, value, 1e-6 * Math.Max(1, planted.Size));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(7)]
    public void ThePlantedOptimumIsFound(int shapes) => Assert.All(Enumerable.Range(0, 80), seed =>
    {
        PlantedNetwork planted = Planted(seed, shapes);
        AssertSolved(planted, FlowSolver.Minimize(planted.Network));
    });

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void TrappedSupplyIsNamed(int shapes) => Assert.All(Enumerable.Range(0, 80), seed =>
    {
        PlantedNetwork planted = Planted(seed, shapes, trapped: seed % 2 == 0 ? 1 : 0.01);
        FlowResult result = FlowSolver.Minimize(planted.Network);

        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.True(result.TrappedSupply > 0);
        Assert.Equal(planted.Excess(result.TrappedNodes.ToArray()), result.TrappedSupply, 1e-6 * result.TrappedSupply);
    });

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    public void ARandomGraphTooWideToFactoriseIsSolvedWithTheSameBitsOnAnyThreads(int shapes)
    {
        var planted = new PlantedNetwork(3, 5000, 20_000, shapes);
        FlowResult result = FlowSolver.Minimize(planted.Network, new() { Threads = 1, Tolerance = 1e-6 });
        FlowResult shared = FlowSolver.Minimize(planted.Network, new() { Threads = 3, Tolerance = 1e-6 });

        AssertSolved(planted, result);
        Assert.Contains("approximate Cholesky", result.Method);
        Assert.Equal(
            [.. result.Flows.Span, .. result.Potentials.Span], (double[])[.. shared.Flows.Span, .. shared.Potentials.Span]);
    }

    [Fact]
    public void ParallelArcsShareTheFlowAtOneSlope()
    {
        FlowResult result = FlowSolver.Minimize(Network(
            [15, -15],
            (0, 1, 0, Inf, ArcCost.Quadratic(10, 1)),
            (0, 1, 0, Inf, ArcCost.Power(-5, 1, 2)),
            (0, 1, 0, Inf, ArcCost.Linear(30))));

        Assert.Equal([10, 5, 0], result.Flows.ToArray(), (p, q) => Math.Abs(p - q) < 1e-9);
        Assert.Equal(0, result.Flows.Span[2]);
        Assert.Equal(20, result.Potentials.Span[0] - result.Potentials.Span[1], 1e-9);
    }

    [Fact]
    public void NetworksWithNothingToDecideAreSolved()
    {
        Assert.True(FlowSolver.Minimize(Network([])).Converged);
        Assert.True(FlowSolver.Minimize(Network([0, 0])).Converged);
        Assert.Equal(6, FlowSolver.Minimize(Network([2, -2], (0, 1, 2, 2, ArcCost.Linear(3)))).Value);
        Assert.Equal(-4, FlowSolver.Minimize(Network([0], (0, 0, 0, 4, ArcCost.Linear(-1)))).Value, 1e-9);
        FlowResult forced = FlowSolver.Minimize(Network([0, 0], (0, 1, 0, Inf, ArcCost.Entropy(0, 1, 1))));
        Assert.True(forced.Converged, forced.ToString());
        Assert.Equal(0, forced.Value, 1e-6);
    }

    [Fact]
    public void ADemandBeyondAllSupplyIsNamed()
    {
        FlowResult result = FlowSolver.Minimize(Network([1, -3, 0], (0, 1, 0, Inf, default)));
        Assert.Equal("The problem is infeasible: a demand of 2 cannot get into nodes 0, 1.", result.Message);
    }

    [Fact]
    public void AProfitableCycleIsCalledUnboundedUnlessSupplyIsTrapped()
    {
        SolveStatus Solve(ArcCost back, double room) => FlowSolver.Minimize(
            Network([1, 0, -1], (0, 1, 0, Inf, ArcCost.Linear(1)), (1, 0, 0, Inf, back), (1, 2, 0, room, default))).Status;

        Assert.Equal(SolveStatus.Unbounded, Solve(ArcCost.Linear(-1.001), room: 2));
        Assert.Equal(SolveStatus.Unbounded, Solve(ArcCost.Log(-2, 1), room: 2));
        Assert.Equal(SolveStatus.Converged, Solve(ArcCost.Linear(-1), room: 2));
        Assert.Equal(SolveStatus.Infeasible, Solve(ArcCost.Linear(-2), room: 0.5));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void EachLimitEndsTheSolveWithinTheBounds(int shapes)
    {
        PlantedNetwork planted = Planted(33, shapes);
        void AssertEnds(SolveStatus status, SolverOptions options, bool isCancelled = false)
        {
            FlowResult result = FlowSolver.Minimize(planted.Network, options, new CancellationToken(isCancelled));
            Assert.Equal(status, result.Status);
            Assert.InRange(result.Iterations, 0, 2);
            Assert.All(planted.Arcs.Zip(result.Flows.ToArray()), pair =>
                Assert.InRange(pair.Second, pair.First.Lower, pair.First.Upper));
        }

        AssertEnds(SolveStatus.IterationLimit, new() { MaxIterations = 2 });
        AssertEnds(SolveStatus.TimeLimit, new() { TimeLimit = TimeSpan.Zero });
        AssertEnds(SolveStatus.StoppedByCallback, new() { Progress = step => step.X.Length != planted.Arcs.Count });
        AssertEnds(SolveStatus.Cancelled, new(), isCancelled: true);
    }

    [Fact]
    public void EachShapesDerivativesAgreeWithItsValues() => Assert.All(
        [ArcCost.Quadratic(2, 3), ArcCost.Power(2, 3, 0.6), ArcCost.Entropy(2, 3, 4), ArcCost.Log(2, 3),
            ArcCost.Ellipse(2, 3, 4)],
        cost =>
        {
            const double X = 1.3, H = 1e-5;
            cost.Evaluate(X, out double slope, out double curvature);
            Assert.Equal(
                (cost.Evaluate(X + H, out double ahead, out _) - cost.Evaluate(X - H, out double behind, out _)) / (2 * H),
                slope, 1e-7);
            Assert.Equal((ahead - behind) / (2 * H), curvature, 1e-7);
        });

    [Fact]
    public void BadArcsAreRefused()
    {
        void AssertRefused(string cause, Func<object> call) =>
            Assert.Contains(cause, Assert.Throws<ArgumentException>(call).Message);
        AssertRefused("the nodes are 0 to 1", () => Network([0, 0], (0, 2, 0, 1, default)));
        AssertRefused("No flow lies between", () => Network([0, 0], (0, 1, 2, 1, default)));
        AssertRefused("defined from 0", () => Network([0, 0], (0, 1, -2, -1, ArcCost.Log(0, 1))));
        AssertRefused("0 or more", () => ArcCost.Quadratic(0, -1));
        AssertRefused("holds NaN", () => Network([double.NaN]));
    }
}
