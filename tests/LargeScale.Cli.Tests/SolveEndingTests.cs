using LargeScale.Cli.Tests.Support;
using LargeScale.Formats;

namespace LargeScale.Cli.Tests;

public sealed class SolveEndingTests : Workspace
{
    /// <summary>A string whose first point is fixed at 1 by a penalty.</summary>
    private string[] StiffRow =>
    [
        "solve", "--quadratic", Write("Q.csv", "1e20,-1,0\n-1,2,-1\n0,-1,2\n"), "--linear", Write("c.txt", "-1e20\n-1\n-1\n"),
        "--lower", "0", "--out", In("x.mtx"), "--json",
    ];

    [Fact]
    public void ASaddleAtTheOriginIsNoAnswer()
    {
        string[] saddle =
            ["solve", "--quadratic", Write("Q.csv", "1,0\n0,-1\n"), "--csv-layout", "dense", "--start", "0.5", "--json"];
        Assert.Equal(-0.5, Run([.. saddle, "--lower", "-1", "--upper", "1"]).Expect(0).Number("objective"), 1e-9);
        Assert.Equal("unbounded", Run(saddle).Expect(1).Status);
    }

    [Fact]
    public void AStiffRowHidesNoOther()
    {
        Assert.DoesNotContain("warning", Run([.. StiffRow, "--csv-layout", "dense"]).Expect(0).Error);
        Assert.Equal([1, 5.0 / 3, 4.0 / 3], MatrixMarket.ReadVector(In("x.mtx")), (a, b) => Math.Abs(a - b) < 1e-4);
        Assert.Contains("scaled", Run([.. StiffRow, "--csv-layout", "dense", "--tolerance", "1e-6"]).Expect(0).Error);
    }
}
