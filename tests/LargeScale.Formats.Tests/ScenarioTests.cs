namespace LargeScale.Formats.Tests;

public sealed class ScenarioTests : FileTest
{
    [Theory]
    [InlineData("""/* nothing */""", 1000, 500)]
    [InlineData(""" "principle": "systemOptimum", """, 875, 625)]
    [InlineData(""" "tollFactor": 0.5, "changes": [{ "links": [1], "toll": 4 }] """, 900, 600)]
    [InlineData(""" "distanceFactor": 2 """, 1100, 400)]
    [InlineData(""" "demandFactor": 2 """, 1750, 1250)]
    [InlineData(""" "preloads": { "1": 400 } """, 800, 700)]
    [InlineData(""" "preloads": "buses.csv" """, 800, 700)]
    [InlineData(""" "changes": [{ "links": ["1"], "closed": true }] """, 0, 1500)]
    [InlineData(""" "changes": [{ "links": ["1->2"], "capacityFactor": 2 }] """, 1250, 250)]
    [InlineData(""" "delays": [{ "linkTypes": [2], "function": "BPR", "alpha": 0 }] """, 500, 1000)]
    public void AScenarioChangesTheEquilibrium(string keys, double first, double second)
    {
        Save("link_id,preload\n1,150\n1,250\n", "buses.csv");

        AssertNear([first, second], Solve(LoadTwoRoads(keys)).Flows);
    }

    [Fact]
    public void DelayFunctionsGoByLinkTypeAndLaterRulesWin()
    {
        var links = LoadTwoRoads("""
            "delays": [{ "function": "akcelik", "period": 120 }, { "linkTypes": ["1"], "function": "conical", "alpha": 4 }]
            """).Network.Links;

        Assert.Equal(90, links[0].Delay.Time(links[0], 1000), 1e-9);
        Assert.Equal(120, Assert.IsType<Traffic.AkcelikDelay>(links[1].Delay).Period);
    }

    [Fact]
    public void ClassesWeighTollsByTheirValueOfTime()
    {
        var result = Solve(LoadTwoRoads(""" "demandFactor": 0.5 """, """
            { "name": "rich", "demand": "trips.tntp", "valueOfTime": 1, "tolls": { "1": 1 } },
            { "name": "poor", "demand": "trips.tntp", "valueOfTime": 0.1, "tolls": { "1": 1 } }
            """));

        AssertNear([750, 0, 0, 750], result.Classes.SelectMany(member => member.Flows));
    }

    [Fact]
    public void ClassesHaveTheirOwnPceBansAndZones()
    {
        Save("o,d,car\n1,2,1000\n", "cars.csv");
        Save("o,d,am,pm\n1,2,250,9\n3,3,1,1\n", "trucks.csv");

        var loaded = LoadTwoRoads("", """
            { "demand": "cars.csv" }, { "name": "truck", "demand": "trucks.csv", "matrix": "am", "pce": 2, "bannedTypes": [1] }
            """);

        AssertNear([1000, 0, 0, 250], Solve(loaded).Classes.SelectMany(member => member.Flows));
        Assert.All(loaded.Classes, member => Assert.Equal(["1", "2", "3"], member.Demand.Zones));
    }

    [Fact]
    public void AClassThatMissesItsColumnIsWarnedOf()
    {
        Save("o,d,cars,trucks,total\n1,2,3,4,7\n", "all.csv");

        LoadTwoRoads("", """{ "name": "truck", "demand": "all.csv" }""");

        AssertWarned("no column is called 'truck', so 'total' is used");
    }

    [Theory]
    [InlineData(""" "tolFactor": 1 """, "unknown key 'tolFactor'; did you mean 'tollFactor'?")]
    [InlineData(""" "outputs": { "skim": "omx" } """, "did you mean 'skims'?")]
    [InlineData(""" "outputs": { "skims": "om" } """, "did you mean 'omx'?")]
    [InlineData(""" "gap": "tight" """, "'gap' must be a number")]
    [InlineData(""" "gap": -1 """, "zero or more")]
    [InlineData(""" "gap": 1, "gap": 2 """, "given twice")]
    [InlineData(""" "gap": 1 "maxIterations": 2 """, "not valid JSON")]
    [InlineData(""" "turns": "data\turns.csv" """, "control character")]
    [InlineData(""" "changes": [{ "links": [9], "closed": true }] """, "no link '9'")]
    [InlineData(""" "changes": [{ "links": [1], "capacity": 0 }] """, "zero capacity")]
    [InlineData(""" "changes": [{ "closed": true }] """, "needs 'links'")]
    [InlineData(""" "delays": [{ "linkTypes": [3], "function": "bpr" }] """, "no link has the type '3'")]
    [InlineData(""" "delays": [{ "function": "conical", "beta": 2 }] """, "has no 'beta'")]
    [InlineData(""" "delays": [{ "function": "conical", "alpha": 1 }] """, "above 1")]
    [InlineData(""" "outputs": { "selectLinks": { "bridge": ["2->1"] } } """, "no link '2->1'")]
    public void AFaultNamesItsLine(string keys, string cause) =>
        Assert.Equal(In("scenario.json"), Refused(() => LoadTwoRoads(keys), cause, line: 3).FilePath);

    [Theory]
    [InlineData("""{ "version": 2, "novelty": 1 }""", "has version 2")]
    [InlineData("""{ "network": "net" }""", "'version' is missing")]
    [InlineData("""{ "version": 1, "network": "net" }""", "'classes' is missing")]
    [InlineData("""{ "version": 1 } }""", "not valid JSON")]
    [InlineData("", "not valid JSON")]
    public void TheVersionAndRequiredKeysAreChecked(string json, string cause) => Refused(() => Scenario.Read(Save(json)), cause);

    [Fact]
    public void PathsStartAtTheScenarioFile()
    {
        var scenario = Scenario.Read(Save("""
            { "version": 1, "network": "a\\net", "preloads": "p", "classes": [{ "demand": "d" }], "outputs": { "folder": "o" } }
            """));

        Assert.Equal([In("input"), In("a/net"), In("p"), In("d")], scenario.InputFiles);
        Assert.Equal(In("o"), scenario.Outputs.Folder);
    }
}
