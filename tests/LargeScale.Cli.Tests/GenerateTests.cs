using System.CommandLine.Parsing;
using LargeScale.Cli.Tests.Support;
using LargeScale.Formats;

namespace LargeScale.Cli.Tests;

public sealed class GenerateTests : Workspace
{
    // The optima are of the same problems built independently with SciPy, and solved with its L-BFGS-B.
    [Theory]
    [InlineData("torsion", -0.417396728105)]
    [InlineData("bearing", -0.180288156082)]
    [InlineData("obstacle", 7.128453505147)]
    public void GridProblemsHaveTheirKnownOptima(string kind, double optimum) =>
        Assert.Equal(optimum, GenerateAndSolve(kind, "900", "--tolerance", "1e-10").Number("objective"), 1e-9);

    [Theory]
    [InlineData("torsion", "1", 1)]
    [InlineData("bearing", "2", 1)]
    [InlineData("obstacle", "1e3", 1024)]
    [InlineData("network", "1", 1)]
    [InlineData("network", "1e3", 1000)]
    public void QuadraticsComeInAnySize(string kind, string size, int variables) =>
        Assert.Equal(variables, GenerateAndSolve(kind, size).Number("variables"));

    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    [InlineData("7")]
    [InlineData("33")]
    [InlineData("150")]
    public void EveryTripInACityHasARoute(string zones) =>
        Assert.Equal(0, GenerateAndSolve("city", zones, "--gap", "1e-3").Number("unreachableDemand"));

    [Theory]
    [InlineData("grid-flow", "1", 8)]
    [InlineData("grid-flow", "1e4", 9800)]
    [InlineData("random-flow", "1", 1)]
    [InlineData("random-flow", "1e4", 10_000)]
    public void FlowProblemsComeInAnySize(string kind, string size, int arcs) =>
        Assert.Equal(arcs, GenerateAndSolve(kind, size).Number("arcs"));

    [Fact]
    public void TheSeedPicksTheNetwork()
    {
        double[] Linear(string seed)
        {
            Run("generate", "network", "--size", "50", "--seed", seed, "--out", In("")).Expect(0);
            return MatrixMarket.ReadVector(In("c.mtx"));
        }

        Assert.Equal(Linear("5"), Linear("5"));
        Assert.NotEqual(Linear("5"), Linear("6"));
    }

    [Theory]
    [InlineData("torsion", "900", "torsion")]
    [InlineData("city", "100", "city")]
    [InlineData("grid-flow", "500", "flow")]
    public void TheSamplesAreWhatTheGeneratorWrites(string kind, string size, string folder)
    {
        Run("generate", kind, "--size", size, "--out", In("")).Expect(0);
        Assert.NotEmpty(FilesIn(""));
        Assert.All(FilesIn(""), name => Assert.Equal(File.ReadAllText(Sample($"{folder}/{name}")), File.ReadAllText(In(name))));
    }

    /// <summary>Runs the command that <c>generate</c> suggests.</summary>
    private Outcome GenerateAndSolve(string kind, string size, params string[] options)
    {
        var output = Run("generate", kind, "--size", size, "--out", In("a folder")).Expect(0).Output;
        var suggestion = output.Split("  largescale ")[1].Trim();
        return Run([.. CommandLineParser.SplitCommandLine(suggestion), .. options, "--json"]).Expect(0);
    }
}
