namespace LargeScale.Formats.Tests;

public sealed class PublicDataTests : FileTest
{
    private const double SiouxFallsObjective = 4231335.28710744;

    [Theory]
    [InlineData("Braess", 5, 2, 6)]
    [InlineData("SiouxFalls", 76, 24, 360600)]
    [InlineData("Anaheim", 914, 38, 104694.4)]
    [InlineData("Barcelona", 2522, 110, 184679.561)]
    [InlineData("Winnipeg", 2836, 147, 64784)]
    [InlineData("ChicagoSketch", 2950, 387, 1260907.44)]
    [InlineData("Hessen", 6674, 245, 71250600)]
    [InlineData("Austin", 18710, 1117, 695013)]
    [InlineData("BerlinCenter", 28376, 865, 168222.302)]
    [InlineData("Philadelphia", 40003, 1525, 18503872)]
    public void ReadsEveryTntpNetworkWithoutAWarning(string name, int links, int zones, double trips)
    {
        var folder = TestPaths.InPublicData($"tntp/{name}");

        var network = TrafficFiles.ReadNetwork(Path.Combine(folder, $"{name}_net.tntp"), warn: Warnings.Add).Network;
        var demand = TrafficFiles.ReadDemand(Directory.GetFiles(folder, "*_trips.*").Single(), warn: Warnings.Add);

        Assert.Equal((links, zones), (network.Links.Count, demand.Zones.Count));
        Assert.Equal(trips, demand.Sum(), 1e-6);
        Assert.Equal(Directory.GetFiles(folder, "*_node.*").Length > 0, network.Nodes.All(node => node.X is not null));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("1138_bus", 1138, 1138, 4054)]
    [InlineData("ash219", 219, 85, 438)]
    [InlineData("bcsstk13", 2003, 2003, 83883)]
    [InlineData("bcsstk16", 4884, 4884, 290378)]
    [InlineData("illc1033", 1033, 320, 4732)]
    [InlineData("illc1033_rhs1", 1033, 1, 1033)]
    [InlineData("well1850", 1850, 712, 8758)]
    [InlineData("well1850_rhs1", 1850, 1, 1850)]
    public void ReadsEveryMatrix(string name, int rows, int columns, int entries)
    {
        var matrix = MatrixMarket.ReadMatrix(TestPaths.InPublicData($"mtx/{name}.mtx"), Warnings.Add);

        Assert.Equal((rows, columns, entries), (matrix.Rows, matrix.Columns, matrix.NonZeros));
        Assert.Equal(rows == columns, matrix.IsSymmetric(out _, out _));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("tntp/SiouxFalls/SiouxFalls_net.tntp", "tntp/SiouxFalls/SiouxFalls_trips.tntp", SiouxFallsObjective)]
    [InlineData("tntp/SiouxFalls/SiouxFalls_net.tntp", "omx/SiouxFalls.omx", SiouxFallsObjective)]
    [InlineData("gmns/SiouxFalls", "gmns/SiouxFalls/demand.csv", SiouxFallsObjective)]
    [InlineData("gmns/SiouxFalls", "omx/SiouxFalls.omx", SiouxFallsObjective)]
    [InlineData("gmns/Anaheim", "gmns/Anaheim/demand.csv", 1286032.17109603)]
    public void EveryFormatGivesThePublishedObjective(string network, string demand, double objective)
    {
        Assert.Equal(objective, Solve(LoadPublic(network, demand)).Objective, 1e-11 * objective);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void TwoCorridorGivesItsReferenceFlows()
    {
        var result = Solve(LoadPublic("gmns/TwoCorridor", "gmns/TwoCorridor/demand.csv"));

        AssertNear([5447.852626, 5447.852626, 1552.147374, 1552.147374], result.Flows);
        Assert.Equal(30.322448, result.Times[0] + result.Times[1], 1e-6);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("foot")]
    public void LimaConvergesAndItsMilesAreWarnedOf(string? unit)
    {
        var result = Solve(LoadPublic("gmns/Lima", "gmns/Lima/demand.csv", new() { LengthUnit = unit }), gap: 1e-10);

        Assert.Equal(0, result.UnreachableDemand);
        Assert.Equal(unit is null ? 1 : 0, Warnings.Count(warning => warning.Contains("absurd", StringComparison.Ordinal)));
    }

    [Fact]
    public void ThreeClassesTakeTheirMatricesByName()
    {
        var demand = TestPaths.InPublicData("omx/SiouxFalls_three_classes.omx");
        var scenario = new Scenario
        {
            Network = TestPaths.InPublicData("gmns/SiouxFalls"),
            Classes =
            [
                new() { Name = "car", Demand = demand },
                new() { Name = "motorcycle", Demand = demand, Pce = 0.2 },
                new() { Name = "trucks", Demand = demand, Pce = 2.5, DistanceFactor = 0.3 },
            ],
        };

        var result = Solve(scenario.Load(), gap: 1e-10);

        Assert.Equal(3, result.Classes.Select(member => member.AssignedDemand).Distinct().Count());
    }

    [Fact]
    public void ZonesOfAnOmxFileWithoutALookupCountFromOne()
    {
        var demand = TrafficFiles.ReadDemand(TestPaths.InPublicData("omx/no_index.omx"), new() { Matrix = "m1" }, Warnings.Add);

        Assert.Equal(Enumerable.Range(1, 10).Select(zone => $"{zone}"), demand.Zones);
        AssertWarned("no zone lookup");
    }

    private LoadedScenario LoadPublic(string network, string demand, NetworkOptions? options = null) =>
        Load(TestPaths.InPublicData(network), TestPaths.InPublicData(demand), options);
}
