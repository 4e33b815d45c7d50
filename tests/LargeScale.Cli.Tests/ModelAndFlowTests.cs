using LargeScale.Cli.Tests.Support;
using LargeScale.Formats;

namespace LargeScale.Cli.Tests;

public sealed class ModelAndFlowTests : Workspace
{
    private static string[] Blend => ["solve", "--model", Sample("blend.qps"), "--json"];

    private static string[] Grid => ["flow", "--network", Sample("flow/network.min"), "--json"];

    [Fact]
    public void TheBlendIsWrittenInTheOrderOfItsColumnsWithItsPrices()
    {
        var run = Run([.. Blend, "--out", In("x"), "--row-multipliers", In("y"), "--report", In("r.html")]).Expect(0);

        // Protein is worth 500, so barley is bought until its price is 220.
        AssertVector([39, 40, 21], In("x"));
        AssertVector([160, 500, 0], In("y"));
        Assert.Equal(24700, run.Number("objective"), 1e-6);
        Assert.Contains("3 rows", File.ReadAllText(In("r.html")));
        Run([.. Blend, "--start", In("x"), "--out", In("x")]).Expect(0);
    }

    [Fact]
    public void AMaximumHasTheSignsOfTheFile()
    {
        var model = Write("m.mps", "OBJSENSE MAX\nROWS\n N f\n L r\nCOLUMNS\n x f 3 r 1\n y f 1 r 1\nRHS\n r 2\nENDATA\n");
        var run = Run("solve", "--model", model, "--json", "--multipliers", In("z"), "--row-multipliers", In("y")).Expect(0);

        Assert.Equal(6, run.Number("objective"), 1e-9);
        AssertVector([0, -2], In("z"));
        AssertVector([3], In("y"));
    }

    [Theory]
    [InlineData("L", "-1", "infeasible")]
    [InlineData("G", "1", "unbounded")]
    public void AModelWithNoSolutionSaysWhy(string type, string limit, string status)
    {
        var model = Write("m.mps", $"ROWS\n N f\n {type} r\nCOLUMNS\n x f -1 r 1\nRHS\n r {limit}\nENDATA\n");
        Assert.Equal(status, Run("solve", "--model", model, "--json").Expect(1).Status);
    }

    [Fact]
    public void OptionsThatDoNotFitAreRefused()
    {
        Run([.. Blend, "--lower", "0"]).ExpectRefusal("--lower does not go with --model");
        Run([.. Torsion, "--row-multipliers", In("y")]).ExpectRefusal("needs --model");
        Run([.. Blend, "--start", Write("x", "1\n2\n")]).ExpectRefusal("the model has 3 columns");
        var (arcs, nodes) = (Write("arcs.csv", "tail,head\n"), Write("nodes.csv", "node,supply\n"));
        Run("flow", "--network", arcs, "--potentials", nodes).ExpectRefusal("would overwrite the input");
        Run("flow", "--network", Sample("blend.qps")).ExpectRefusal("blend.qps");
    }

    [Fact]
    public void AFlowIsWrittenEvenIfALimitEndsIt()
    {
        var run = Run([.. Grid, "--max-iterations", "2", "--out", In("f")]).Expect(1);
        var lines = File.ReadAllLines(In("f"));

        Assert.Equal(("iterationLimit", 2), (run.Status, run.Number("iterations")));
        Assert.Equal((run.Number("arcs"), run.Number("nodes")),
            (lines.Count(line => line[0] == 'f'), lines.Count(line => line[0] == 'd')));
    }

    [Fact]
    public void AnInfeasibleFlowNamesItsNodes()
    {
        var network = Write("n.min", "p min 3 2\nn 1 5\nn 3 -5\na 1 2 0 9 1\na 2 3 0 4 1\n");
        var run = Run("flow", "--network", network, "--json").Expect(1);

        Assert.Equal(("infeasible", 1), (run.Status, run.Number("trappedSupply")));
        Assert.Equal(["1", "2"], run.Json.GetProperty("trappedNodes").EnumerateArray().Select(node => node.GetString()));
    }

    private static void AssertVector(double[] expected, string path) =>
        Assert.Equal(expected, MatrixMarket.ReadVector(path), (p, q) => Math.Abs(p - q) < 1e-7);
}
