using LargeScale.Cli.Tests.Support;

namespace LargeScale.Cli.Tests;

public sealed class CompareTests : Workspace
{
    [Fact]
    public void ReportsTheChangeInFlowsAndTime()
    {
        Run([.. TwoRoads, "--out", In("free")]).Expect(0);
        Run([.. TwoRoads, "--out", In("tolled"), "--toll-factor", "2"]).Expect(0);
        var run = Run("compare", In("free"), In("tolled/links.csv"), "--json").Expect(0);

        Assert.Equal(30000, run.Number("totalTimeBefore"), 0.01);
        Assert.Equal((900 * 19) + (600 * 21), run.Number("totalTimeAfter"), 0.01);
        Assert.Equal(100, run.Number("largestIncrease"), 0.01);
        Assert.Equal(100, run.Number("largestDecrease"), 0.01);
    }

    [Theory]
    [InlineData("1,A,B,10 2,B,C,20", "1,C,A,0 2,A,B,10 3,B,C,20", 1, 0)]
    [InlineData("1,A,B,10 2,A,B,20", "1,C,A,0 2,A,B,10 3,A,B,20", 1, 0)]
    [InlineData("x,A,B,10 y,A,B,20", "y,A,B,20 x,A,B,10", 0, 0)]
    [InlineData("x,A,B,0 y,A,B,20", "y,A,B,20", 0, 1)]
    [InlineData("y,A,B,20", "x,A,B,0 y,A,B,20", 1, 0)]
    public void LinksArePairedThoughRenumberedReorderedOrParallel(string before, string after, int added, int removed)
    {
        var run = Run("compare", Links("before.csv", before), Links("after.csv", after), "--json").Expect(0);

        Assert.Equal(0, run.Number("rootMeanSquareChange"));
        Assert.Equal(added, run.Number("addedLinks"));
        Assert.Equal(removed, run.Number("removedLinks"));
    }

    [Fact]
    public void UnrelatedNetworksAreRefused() =>
        Run("compare", Links("before.csv", "1,A,B,1"), Links("after.csv", "1,C,D,1")).ExpectRefusal("no link in common");

    [Fact]
    public void ThePageMayNotReplaceARunsLinks() =>
        Run("compare", In("run"), In("run"), "--out", Links("run/links.csv", "1,A,B,1")).ExpectRefusal("would overwrite");

    private string Links(string name, string rows) =>
        Write(name, "link_id,from_node,to_node,flow,time,cost\n" + string.Concat(rows.Split(' ').Select(row => $"{row},1,1\n")));
}
