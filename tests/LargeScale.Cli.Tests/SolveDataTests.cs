using LargeScale.Cli.Tests.Support;
using LargeScale.Formats;

namespace LargeScale.Cli.Tests;

public sealed class SolveDataTests : Workspace
{
    /// <summary>min |x|²/2 + c'x on the unit square for three c, whose answers are (1, 0), (0, 0.5) and (0, 0).</summary>
    private string[] ThreeColumns =>
    [
        "solve", "--quadratic", Write("Q.csv", "1,0\n0,1\n"), "--linear", Write("c.csv", "a,b,c\n-3,2,1\n4,-0.5,1\n"),
        "--lower", "0", "--upper", "1", "--json",
    ];

    [Theory]
    [InlineData("mtx", "%%MatrixMarket")]
    [InlineData("csv", "value_1,value_2,value_3\n")]
    [InlineData("npy", "NUMPY")]
    public void EveryColumnIsSolvedWrittenAndCanBeResumed(string format, string mark)
    {
        var (x, z) = (In($"x.{format}"), In($"z.{format}"));
        var run = Run([.. ThreeColumns, "--out", x, "--multipliers", z, "--out-format", format, "--report", In("r.html")]);

        Assert.DoesNotContain("warning", run.Expect(0).Error);
        Assert.All([x, z], path => Assert.Contains(mark, File.ReadAllText(path)));
        AssertColumns([1, 0, 0, 0.5, 0, 0], x);
        AssertColumns([-2, 4, 2, 0, 1, 1], z);
        Assert.Equal([-2.5, -0.125, 0], OfColumns(run, "objective"), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(-2.625, run.Number("objective"), 1e-9);
        Assert.Equal(OfColumns(run, "iterations").Sum(), run.Number("iterations"));
        Assert.Equal(OfColumns(run, "residual").Max(), run.Number("residual"));
        Assert.Equal((1, 2), (run.Number("formatVersion"), run.Number("variables")));
        Assert.Contains("3 right-hand sides", File.ReadAllText(In("r.html")));
        Assert.Equal(0, Run([.. ThreeColumns, "--start", x]).Expect(0).Number("iterations"));
    }

    [Theory]
    [InlineData("--max-iterations", "iterationLimit")]
    [InlineData("--time-limit", "timeLimit")]
    public void ARunFailsIfAnyColumnDoesAndStillWritesThemAll(string limit, string status)
    {
        var start = Write("x0", "a,b,c\n1,1,0\n-7,-7,0\n");
        var run = Run([.. ThreeColumns, limit, "0", "--start", start, "--out", In("x")]).Expect(1);

        Assert.Equal(status, run.Status);
        Assert.StartsWith("2 of 3 columns converged. Column 2:", run.Json.GetProperty("message").GetString());
        AssertColumns([1, 0, 1, 0, 0, 0], In("x"));
    }

    [Theory]
    [InlineData("x.csv", "--out-format csv")]
    [InlineData("x.NPY.gz", "--out-format npy")]
    public void ANameDoesNotChooseTheFormat(string name, string advice)
    {
        Assert.Contains(advice, Run([.. ThreeColumns, "--out", In(name)]).Expect(0).Error);
        Assert.Equal(3, MatrixMarket.ReadMatrix(In(name)).Columns);
    }

    [Fact]
    public void TheMultipliersReplaceNoInputOrOutput()
    {
        Run([.. ThreeColumns, "--multipliers", In("c.csv")]).ExpectRefusal("would overwrite");
        Run([.. ThreeColumns, "--start", Write("x", "0\n0\n"), "--multipliers", In("x")]).ExpectRefusal("would overwrite");
        Run([.. ThreeColumns, "--out", In("x"), "--multipliers", In("x")]).ExpectRefusal("Two outputs");
    }

    [Fact]
    public void OnlyALibSvmFileNeedsNoRightHandSide()
    {
        string[] solve = ["solve", "--matrix", Write("A", "4 1:2\n3 2:1\n"), "--out", In("x")];

        Assert.DoesNotContain("warning", Run([.. solve, "--index-base", "0", "--columns", "4"]).Expect(0).Error);
        AssertColumns([0, 2, 3, 0], In("x"));
        Run([.. solve, "--index-base", "-1"]).ExpectRefusal("--index-base must be");
        Run("solve", "--matrix", Write("A.csv", "1,2\n")).ExpectRefusal("A.csv", "--rhs");
    }

    [Fact]
    public void TheFlagsThatARefusalNamesSettleIt()
    {
        var q = Write("Q", "2,1,0\n0,2,0\n0,1,2\n");
        string[] solve = ["solve", "--quadratic", q, "--linear", "-1", "--out", Write("x", "old")];

        Run(solve).ExpectRefusal("Q, line 1", "--csv-layout dense");
        Run([.. solve, "--csv-layout", "dense", "--rows", "3"]).ExpectRefusal("Q, line 1", "--symmetrize");
        Assert.Equal("old", File.ReadAllText(In("x")));
        Run([.. solve, "--csv-layout", "dense", "--symmetrize"]).Expect(0);
        AssertColumns([3 / 7.0, 2 / 7.0, 3 / 7.0], In("x"));
    }

    private static IEnumerable<double> OfColumns(Outcome run, string key) =>
        run.Json.GetProperty("columns").EnumerateArray().Select(column => column.GetProperty(key).GetDouble());

    private static void AssertColumns(double[] expected, string path) =>
        Assert.Equal(expected, MatrixFiles.ReadVectors(path).SelectMany(column => column), (a, b) => Math.Abs(a - b) < 1e-5);
}
