using LargeScale.Cli.Tests.Support;
using LargeScale.Formats;

namespace LargeScale.Cli.Tests;

public sealed class ProcessTests : Workspace
{
    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public async Task ASignalEndsASolveWithTheBestPoint(string signal)
    {
        // Projected gradient steps alone need many thousands of iterations here.
        Run("generate", "torsion", "--size", "90000", "--out", In("")).Expect(0);
        var run = await InterruptAsync(signal, "solve", "--quadratic", In("Q.mtx"), "--linear", In("c.mtx"), "--tolerance", "0",
            "--framework", "relaxing-only", "--relaxing-step", "projected-gradient", "--out", In("x.mtx"), "--json");

        Assert.Equal("cancelled", run.Status);
        Assert.True(run.Number("objective") < 0);
        Assert.Equal(90000, MatrixMarket.ReadVector(In("x.mtx")).Length);
    }

    [Fact]
    public async Task ASignalEndsARunOfSeveralColumnsWithAPointForEach()
    {
        Run("generate", "torsion", "--size", "90000", "--out", In("")).Expect(0);
        var linear = Write("c.csv", "a,b\n" + string.Concat(Enumerable.Repeat("-1,-2\n", 90000)));
        var run = await InterruptAsync("INT", "solve", "--quadratic", In("Q.mtx"), "--linear", linear, "--tolerance", "0",
            "--framework", "relaxing-only", "--relaxing-step", "projected-gradient", "--lower", "1", "--out", In("x"), "--json");

        Assert.Equal("cancelled", run.Status);
        var x = MatrixFiles.ReadVectors(In("x"));
        Assert.Contains(x[0], value => value > 1);
        Assert.Equal(Enumerable.Repeat(1.0, 90000), x[1]);
    }

    [Fact]
    public async Task ASignalEndsAnAssignmentWithTheBestFlows()
    {
        Run("generate", "city", "--size", "300", "--out", In("")).Expect(0);
        var run = await InterruptAsync("INT", "assign", "--network", In("city_net.tntp"), "--demand", In("city_trips.tntp"),
            "--demand-factor", "10", "--gap", "0", "--out", In("results"), "--json");

        Assert.Equal("cancelled", run.Status);
        Assert.Contains(LinkTable.Read(In("results")), link => link.Flow > 0);
    }

    [Fact]
    public async Task ASignalDuringReadingLeavesTheOldOutput()
    {
        using var tool = new ToolProcess(
            [In("pipe"), Write("x.mtx", "old")],
            """
            mkfifo "$1"
            (exec 3> "$1"; echo reading >&2; exec cat > /dev/null 2>&1) <&0 &
            exec "$TOOL" solve --quadratic "$1" --out "$2"
            """);
        Assert.Equal("reading", await tool.ReadErrorLineAsync());
        await tool.SignalAsync("TERM");

        Assert.Contains("Nothing was written", (await tool.FinishAsync()).Expect(1).Error);
        Assert.Equal("old", File.ReadAllText(In("x.mtx")));
    }

    [Fact]
    public async Task TheLocaleChangesNothing()
    {
        var run = await RunAfterAsync(
            "export LC_ALL=de_DE.UTF-8", [.. TwoRoads, "--demand-factor", "1.5", "--out", In("results")]);

        Assert.Contains("40156.2", run.Expect(0).Output);
        Assert.Equal(23.75, LinkTable.Read(In("results"))[0].Time, 1e-9);
    }

    [Fact]
    public async Task RunningOutOfMemoryIsAMessage()
    {
        var run = await RunAfterAsync(
            "export DOTNET_GCHeapHardLimit=0x4000000", ["generate", "torsion", "--size", "1e8", "--out", In("big")]);
        run.ExpectRefusal("Out of memory");
        Assert.Empty(FilesIn(""));
    }

    [Fact]
    public async Task AFullDiskIsAMessageAndTheOldOutputsStayWhole()
    {
        // A limit on file size stands in for the disk. The runtime's write-xor-execute mapping would count against it.
        Write("links.csv", "old");
        var run = await RunAfterAsync(
            "trap '' XFSZ; ulimit -f 50; export DOTNET_EnableWriteXorExecute=0", [.. City, "--out", In("")]);

        run.ExpectRefusal("links.csv", "cannot be written");
        Assert.Equal("old", File.ReadAllText(In("links.csv")));
        Assert.Equal(["links.csv"], FilesIn(""));
    }

    [Fact]
    public async Task ProgressIsLiveOnATerminalAndPlainElsewhere()
    {
        Assert.SkipUnless(File.Exists("/usr/bin/script"), "Needs script(1) for a terminal.");
        using var terminal = new ToolProcess(
            City, """TERM=xterm SHELL=/bin/bash script -qec "$(printf '%q ' "$TOOL" "$@")" /dev/null""");
        var live = await terminal.FinishAsync();
        var plain = await RunAfterAsync("export TERM=xterm", City);

        Assert.Contains("\e[?25l", live.Expect(0).Output, StringComparison.Ordinal);
        Assert.Matches(@"iteration +0  gap \d", plain.Expect(0).Error);
        Assert.DoesNotContain('\e', plain.Error + plain.Output);
    }

    [Fact]
    public async Task PrecompiledImagesAreUsedWhereTheyWereBuilt()
    {
        var image = Path.Combine(AppContext.BaseDirectory, "runtimes/linux-x64/lib/net10.0/LargeScale.Traffic.dll");
        Assert.SkipUnless(File.Exists(image), "Needs a Release build on Linux x64.");

        var trace = (await RunAfterAsync("export COREHOST_TRACE=1", ["--version"])).Expect(0).Error.Split('\n');
        Assert.Contains(image, trace.First(line => line.Contains("TRUSTED_PLATFORM_ASSEMBLIES", StringComparison.Ordinal)));
    }

    private static async Task<Outcome> RunAfterAsync(string shellCommand, string[] arguments)
    {
        using var tool = new ToolProcess(arguments, $"{shellCommand}; {ToolProcess.Start}");
        return await tool.FinishAsync();
    }

    private static async Task<Outcome> InterruptAsync(string signal, params string[] arguments)
    {
        using var tool = new ToolProcess(arguments);
        Assert.Contains("iteration", await tool.ReadErrorLineAsync());
        await tool.SignalAsync(signal);
        return (await tool.FinishAsync()).Expect(1);
    }
}
