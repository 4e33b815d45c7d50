using System.Text.Json;
using LargeScale.Cli.Tests.Support;

namespace LargeScale.Cli.Tests;

/// <summary>What users stored with release 1.0.0 still opens, and means the same. That release wrote the results here.</summary>
public sealed class StoredFileTests : Workspace
{
    [Fact]
    public void AScenarioGivesTheSameFlowsAndSummary()
    {
        RunScenario().Expect(0);

        AssertSameFlows();
        var (stored, fresh) = (ReadJson(Stored("results/summary.json")), ReadJson(In("out/summary.json")));
        AssertKeepsKeys(stored, fresh);
        Assert.Subset(FileList(fresh), FileList(stored));
        Assert.All(
            ["objective", "assignedDemand", "totalTime", "totalDistance"],
            key => Assert.Equal(1, fresh.GetProperty(key).GetDouble() / stored.GetProperty(key).GetDouble(), 1e-8));
    }

    [Fact]
    public void SavedRoutesGiveTheirFlowsWithNoIteration()
    {
        RunScenario("--warm-start", Stored("results/state.routes"), "--max-iterations", "0").Expect(0);

        AssertSameFlows();
    }

    [Fact]
    public void ASummaryStillTellsWhichFilesItsRunWrote()
    {
        Write("out/summary.json", File.ReadAllText(Stored("results/summary.json")));
        Write("out/routes.csv", "from that run");
        Write("out/notes.csv", "the user's own");

        Run([.. TwoRoads, "--out", In("out")]).Expect(0);

        Assert.Equal(["routes.csv.old"], FilesIn("out").Where(name => name.EndsWith(".old", StringComparison.Ordinal)));
    }

    [Fact]
    public void TheSummaryOfASolveKeepsItsKeys() =>
        AssertKeepsKeys(ReadJson(Stored("torsion-summary.json")), Run([.. Torsion, "--json"]).Expect(0).Json);

    private static string Stored(string name) =>
        TestPaths.InRepository($"tests/LargeScale.Cli.Tests/Fixtures/release-1.0.0/{name}");

    private static JsonElement ReadJson(string path) => JsonElement.Parse(File.ReadAllText(path));

    private static HashSet<string> FileList(JsonElement summary) =>
        [.. summary.GetProperty("files").EnumerateArray().Select(name => name.ToString())];

    /// <summary>Keys may be added, but a script that reads the stored ones must find each with its type.</summary>
    private static void AssertKeepsKeys(JsonElement stored, JsonElement fresh)
    {
        Assert.Equal(stored.ValueKind, fresh.ValueKind);
        if (stored.ValueKind == JsonValueKind.Array)
        {
            Assert.All(stored.EnumerateArray(), (item, index) => AssertKeepsKeys(item, fresh[index]));
        }
        else if (stored.ValueKind == JsonValueKind.Object)
        {
            foreach (var key in stored.EnumerateObject())
            {
                Assert.True(fresh.TryGetProperty(key.Name, out var value), $"The key '{key.Name}' is gone.");
                AssertKeepsKeys(key.Value, value);
                if (key.Name is "formatVersion" or "status" or "name")
                {
                    Assert.Equal(key.Value.ToString(), value.ToString());
                }
            }
        }
    }

    private Outcome RunScenario(params string[] more) =>
        Run(["assign", "--scenario", Stored("scenario.json"), "--out", In("out"), .. more]);

    private void AssertSameFlows()
    {
        var change = Run("compare", Stored("results"), In("out"), "--json").Expect(0);
        Assert.All(
            ["addedLinks", "removedLinks", "largestIncrease", "largestDecrease"],
            key => Assert.Equal(0, change.Number(key), 1e-5));
    }
}
