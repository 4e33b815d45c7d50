using LargeScale.Cli.Tests.Support;

namespace LargeScale.Cli.Tests;

public sealed class OutputTests : Workspace
{
    [Fact]
    public void AnUnwritableOutputIsFoundBeforeTheSolve()
    {
        var blocked = Path.Combine(Write("file", ""), "below");
        Directory.CreateDirectory(In("taken/links.csv"));
        Outcome[] runs =
        [
            Run([.. Torsion, "--out", blocked]),
            Run([.. Torsion, "--report", In("taken")]),
            Run([.. City, "--out", blocked]),
            Run([.. City, "--out", In("taken")]),
        ];
        Assert.All(runs, run =>
        {
            run.ExpectRefusal("cannot be written");
            Assert.DoesNotContain("iteration", run.Error);
        });
    }

    [Fact]
    public void AnInputIsNeverOverwritten()
    {
        File.Copy(Sample("torsion/Q.mtx"), In("Q.mtx"));
        Directory.CreateSymbolicLink(In("alias"), In(""));

        Run("solve", "--quadratic", In("Q.mtx"), "--out", In("alias/Q.mtx")).ExpectRefusal("would overwrite");
        Run([.. TwoRoads[..^1], Write("results/links.csv", "o,d,trips\n1,2,5\n"), "--out", In("results")])
            .ExpectRefusal("would overwrite");
        Assert.Equal(File.ReadAllText(Sample("torsion/Q.mtx")), File.ReadAllText(In("Q.mtx")));
    }

    [Fact]
    public void TwoOutputsMayNotShareAName() =>
        Run([.. Torsion, "--out", In("x"), "--report", In("./x")]).ExpectRefusal("Two outputs");

    [Fact]
    public void AnEarlierRunsFilesAreSetAsideAndTheUsersOwnAreLeft()
    {
        Run([.. TwoRoads, "--out", In("results"), "--report", "--skims", "csv"]).Expect(0);
        var first = FilesIn("results");
        Write("results/notes.txt", "mine");

        Run([.. TwoRoads, "--out", In("fresh")]).Expect(0);
        var second = Run([.. TwoRoads, "--out", In("results")]).Expect(0);

        Assert.Contains("report.html", second.Error);
        var setAside = first.Except(FilesIn("fresh")).Select(name => name + ".old");
        Assert.Equal(FilesIn("fresh").Concat(setAside).Append("notes.txt").Order(StringComparer.Ordinal), FilesIn("results"));
    }

    [Theory]
    [InlineData("not JSON")]
    [InlineData("[]")]
    [InlineData("""{ "files": [3, "../keep.txt", "..", ""] }""")]
    public void AForeignSummaryMovesNothing(string summary)
    {
        Write("keep.txt", "mine");
        Write("results/summary.json", summary);
        Run([.. TwoRoads, "--out", In("results")]).Expect(0);
        Assert.True(File.Exists(In("keep.txt")));
    }

    [Fact]
    public void BadInputMakesNoFolder()
    {
        Run([.. TwoRoads[..^1], Write("bad.tntp", "<END OF METADATA>\nOrigin 1\n2 : -5;\n"), "--out", In("results")])
            .ExpectRefusal("bad.tntp", "line 3");
        Assert.False(Directory.Exists(In("results")));
    }
}
