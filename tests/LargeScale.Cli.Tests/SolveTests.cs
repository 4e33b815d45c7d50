using LargeScale.Cli.Tests.Support;
using LargeScale.Formats;

namespace LargeScale.Cli.Tests;

public sealed class SolveTests : Workspace
{
    private const string Header = "%%MatrixMarket matrix coordinate real general\n";

    private string Identity => Write("I.mtx", Header + "2 2 2\n1 1 1\n2 2 1\n");

    [Fact]
    public void SolvesAQuadraticWithNumbersForVectors()
    {
        var run = Run("solve", "--quadratic", Identity, "--linear", Write("c.txt", "-3\n4\n"), "--lower", "-1", "--upper", "inf",
            "--out", In("x.mtx"), "--json").Expect(0);

        Assert.Equal([3, -1], MatrixMarket.ReadVector(In("x.mtx")), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal("converged", run.Status);
        Assert.True(run.Json.GetProperty("converged").GetBoolean());
        Assert.Equal(-8, run.Number("objective"), 1e-12);
        Assert.InRange(run.Number("residual"), 0, 1e-6);
        Assert.InRange(run.Number("iterations"), 1, 20);
        Assert.True(run.Number("solveSeconds") > 0);
    }

    [Theory]
    [InlineData("--matrix illc1033.mtx --rhs illc1033_rhs1.mtx", 1881016.678376752)]
    [InlineData("--matrix well1850.mtx --rhs well1850_rhs1.mtx", 1358246.8394057231)]
    [InlineData("--quadratic 1138_bus.mtx --linear -1 --upper 100", -92735.33348280184)]
    [InlineData("--quadratic bcsstk13.mtx --linear -1 --upper 1e-4", -0.020415097762369123)]
    [InlineData("--quadratic bcsstk16.mtx --linear -1 --upper 1e-6", -0.00042479401374088385)]
    public void PublicProblemsReachTheirOptima(string problem, double optimum)
    {
        var arguments = problem.Split(' ')
            .Select(word => word.EndsWith(".mtx", StringComparison.Ordinal) ? TestPaths.InPublicData($"mtx/{word}") : word);
        var run = Run(["solve", .. arguments, "--lower", "0", "--tolerance", "1e-10", "--json"]).Expect(0);

        Assert.Equal(optimum, run.Number("objective"), 1e-8 * Math.Abs(optimum));
        Assert.InRange(run.Number("residual"), 0, 1e-10);
    }

    [Theory]
    [InlineData("--max-iterations", "1", "iterationLimit")]
    [InlineData("--time-limit", "0", "timeLimit")]
    public void ALimitWritesTheBestPointFromWhichASolveGoesOn(string limit, string value, string status)
    {
        var stopped = Run([.. Torsion, "--tolerance", "1e-12", limit, value, "--out", In("x.mtx"), "--json"]).Expect(1);
        Assert.Equal(status, stopped.Status);
        Assert.False(stopped.Json.GetProperty("converged").GetBoolean());

        var resumed = Run([.. Torsion, "--start", In("x.mtx"), "--out", In("x.mtx"), "--json"]).Expect(0);
        Assert.True(resumed.Number("objective") < stopped.Number("objective"));
        Assert.Equal(0, Run([.. Torsion, "--start", In("x.mtx"), "--json"]).Expect(0).Number("iterations"));
    }

    [Fact]
    public void AnUnboundedProblemIsNamed()
    {
        var run = Run("solve", "--quadratic", Write("singular.mtx", Header + "2 2 1\n1 1 1\n"), "--linear", "1", "--json");
        Assert.Equal("unbounded", run.Expect(1).Status);
    }

    [Fact]
    public void AnObjectiveThatOverflowsStillGivesValidJson()
    {
        var run = Run("solve", "--quadratic", Identity, "--linear", "1", "--lower", "1e200", "--json").Expect(1);
        Assert.Equal(System.Text.Json.JsonValueKind.Null, run.Json.GetProperty("objective").ValueKind);
    }

    [Fact]
    public void ThreadsDoNotChangeTheAnswer()
    {
        Run([.. Torsion, "--threads", "1", "--out", In("one.mtx")]).Expect(0);
        Run([.. Torsion, "--threads", "3", "--out", In("three.mtx")]).Expect(0);
        Assert.Equal(File.ReadAllText(In("one.mtx")), File.ReadAllText(In("three.mtx")));
    }

    [Theory]
    [InlineData("2 2 3\n1 1 1\n2 2 1\n", "line")]
    [InlineData("2 2 2\n1 1 1\n3 2 1\n", "line 4")]
    [InlineData("2 2 3\n1 1 1\n1 2 5\n2 2 1\n", "symmetric")]
    public void ABadMatrixIsRefusedAndTheOldOutputKept(string body, string cause)
    {
        Run("solve", "--quadratic", Write("Q.mtx", Header + body), "--linear", "1", "--out", Write("x.mtx", "old"))
            .ExpectRefusal("Q.mtx", cause);
        Assert.Equal("old", File.ReadAllText(In("x.mtx")));
        Assert.Equal(["Q.mtx", "x.mtx"], FilesIn(""));
    }

    [Fact]
    public void VectorsThatDoNotFitAreRefused()
    {
        Run("solve", "--quadratic", Identity, "--linear", Write("c.txt", "1\n2\n3\n")).ExpectRefusal("c.txt", "3");
        Run("solve", "--quadratic", Identity, "--lower", Write("l.txt", "0\n5\n"), "--upper", "1")
            .ExpectRefusal("l.txt", "line 2");
    }
}
