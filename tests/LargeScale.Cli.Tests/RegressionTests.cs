using LargeScale.Cli.Tests.Support;
using LargeScale.Formats;

namespace LargeScale.Cli.Tests;

public sealed class RegressionTests : Workspace
{
    /// <summary>One column of ones, and the targets 0, 0, 1 and 1 unless others are given.</summary>
    private string[] Fit(string targets = "0 0 1 1") =>
    [
        "solve", "--matrix", Write("A.svm", "0 1:1\n0 1:1\n0 1:1\n0 1:1\n"), "--rhs", Write("b.txt", targets.Replace(' ', '\n')),
        "--tolerance", "1e-10", "--out", In("x.mtx"), "--json",
    ];

    [Theory]
    [InlineData("1 2 3 10", "--ridge 4", 2)]
    [InlineData("1 2 3 10", "--l1 4", 3)]
    [InlineData("1 2 3 10", "--l1 17", 0)]
    [InlineData("1 2 3 10", "--linear 8", 2)]
    [InlineData("1 2 3 10", "--weights 0.5 --ridge 2", 2)]
    [InlineData("1 2 3 10", "--loss huber --huber-threshold 3", 3)]
    [InlineData("1 2 3 10", "--loss poisson", 1.3862943611)]
    [InlineData("1 1 1 -1", "--loss logistic", 1.0986122887)]
    [InlineData("1 2 3 10", "--intercept --ridge 1", 4)]
    public void EachTermMovesTheAnswerAsItShould(string targets, string flags, double last)
    {
        Assert.StartsWith(
            "Framework", Run([.. Fit(targets), .. flags.Split(' ')]).Expect(0).Json.GetProperty("method").GetString());
        Assert.Equal(last, MatrixMarket.ReadVector(In("x.mtx"))[^1], 1e-8);
    }

    [Theory]
    [InlineData("0 1 2 1", "--loss logistic", "row 3")]
    [InlineData("0 -1 2 1", "--loss poisson", "row 2")]
    [InlineData("0 0 1 1", "--weights -1", "0 or more")]
    [InlineData("0 0 1 1", "--ridge -1", "--ridge")]
    [InlineData("0 0 1 1", "--huber-threshold 2", "--loss huber")]
    public void ATermThatMeansNothingIsRefused(string targets, string flags, string cause) =>
        Run([.. Fit(targets), .. flags.Split(' ')]).ExpectRefusal(cause);

    [Fact]
    public void AQuadraticTakesNoRegressionTerms() => Run([.. Torsion, "--l1", "1"]).ExpectRefusal("--matrix");

    /// <summary>The objectives of liblinear's coefficients at its tolerance 1e-6.</summary>
    [Theory]
    [InlineData("--ridge", 10529.5626)]
    [InlineData("--l1", 10558.7234)]
    public void TheAdultDataMeetsItsOptima(string penalty, double optimum)
    {
        var run = Run("solve", "--matrix", TestPaths.InPublicData("libsvm/a9a.gz"), "--loss", "logistic", penalty, "1", "--json");
        Assert.Equal(optimum, run.Expect(0).Number("objective"), 2e-3);
    }
}
