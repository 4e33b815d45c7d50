using static LargeScale.Traffic.Tests.Examples;

namespace LargeScale.Traffic.Tests;

public sealed class RoutingTests
{
    [Fact]
    public void TheHierarchyAndDijkstraGiveTheSameBits()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var (model, random) = (new RandomModel(seed), new Random(seed));
            var graph = new RoadGraph(model.Network, model.Classes[0].Demand.Zones);
            var costs = graph.Tails
                .Select(_ => new[] { 0, 1, random.NextDouble(), double.PositiveInfinity }[random.Next(4)]).ToArray();
            var sources = Enumerable.Range(0, 1 + (seed % Lanes.Count)).Select(_ => random.Next(graph.VertexCount)).ToArray();
            var hierarchy = Hierarchy.TryBuild(graph, origins: 1000);
            Assert.NotNull(hierarchy);
            Assert.Equal(
                Distances(new Metric(graph, null), costs, sources), Distances(new Metric(graph, hierarchy), costs, sources));
        }
    }

    [Fact]
    public void ANetworkWithNoSmallSeparatorsIsSolvedWithoutAHierarchy()
    {
        const int Nodes = 3000;
        var (network, demand, random) = (new Network(), new ZoneMatrix(), new Random(1));
        for (var link = 0; link < 4 * Nodes; link++)
        {
            network.AddLink(Id(link % Nodes), Id(random.Next(Nodes)), 1 + random.NextDouble(), 100);
        }

        for (var cell = 0; cell < 100; cell++)
        {
            demand[Id(cell / 10), Id(cell % 10)] = 30;
        }

        Assert.Null(Hierarchy.TryBuild(new RoadGraph(network, demand.Zones), origins: 10));
        var result = Assignment.Solve(network, demand);
        Assert.True(result.Converged);
        new Referee(network, [new TrafficClass("car", demand)], result).Verify();
    }

    [Fact]
    public void ShapeNodesAndAbsentTurnsCostNoArcs()
    {
        var graph = new RoadGraph(Fixed(1, "1-3", "3-4", "4-2", "2-4", "4-3", "3-1"), ["1", "2"]);
        Assert.Equal([3, 4, 5, 0, 1, 2], graph.ArcLinks.Items);
        Assert.Equal(2, graph.ArcCount);
    }

    private static long[] Distances(Metric metric, double[] costs, int[] sources)
    {
        metric.Set(costs, Metric.SumOfFinite(costs));
        var paths = new ShortestPaths(metric);
        paths.Search([0, metric.Graph.VertexCount / 2]);
        paths.Search(sources);
        var vertices = Enumerable.Range(0, metric.Graph.VertexCount);
        return [.. sources.SelectMany((_, lane) => vertices.Select(to => paths.Distance(lane, to)))];
    }
}
