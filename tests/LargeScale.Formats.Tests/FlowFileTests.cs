namespace LargeScale.Formats.Tests;

public sealed class FlowFileTests : FileTest
{
    private const string Nodes = "node,supply\nmill,15\n\"far, town\",-15\n";

    [Theory]
    [InlineData("DALLASS.arcs.csv", -32393.2257381, 1e-8)]
    [InlineData("DALLASM.arcs.csv", -48198.1888034, 1e-8)]
    [InlineData("DALLASL.arcs.csv", -202604.132575, 1e-8)]
    [InlineData("SMBANK.arcs.csv", -7129292.00000, 1e-8)]
    [InlineData("BIGBANK.arcs.csv", -4205693.29954, 1e-8)]
    [InlineData("WATER.arcs.csv", 10549.3795299, 1e-8)]
    [InlineData("Net1.arcs.csv", -2828.6071661, 1e-8)]
    [InlineData("Net2.arcs.csv", 177.406564439, 1e-8)]
    [InlineData("Net3.arcs.csv", -8252.151729, 1e-8)]
    [InlineData("ky4.arcs.csv", -547.34016299, 1e-8)]
    [InlineData("netgen_8_08a.min.gz", 142274536, 1e-6)]
    [InlineData("netgen_8_10a.min.gz", 369269289, 1e-6)]
    [InlineData("netgen_8_13a.min.gz", 1184953451, 1e-6)]
    public void ThePublicNetworksOptimaAreMet(string name, double optimum, double accuracy)
    {
        var result = FlowSolver.Minimize(FlowFile.Read(TestPaths.InPublicData($"flows/{name}"), warn: Warnings.Add).Network);
        Assert.True(result.Converged, result.ToString());
        Assert.Equal(optimum, result.Value, accuracy * Math.Abs(optimum));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void DimacsIsReadWithItsQuadraticCostsAndAnsweredInItsOwnLines()
    {
        var file = FlowFile.Read(Save("c two arcs\np min 3 2\nn 1 15\nn 3 -15\na 1 3 10 10 1 4\nc\na 1 3 5 5 2\n"));
        var lines = File.ReadAllLines(Save(stream => file.WriteSolution(stream, FlowSolver.Minimize(file.Network)), "out"));

        Assert.Equal(["s 220", "f 1 3 10", "f 1 3 5"], lines[..3]);
        Assert.Equal(["d 1 ", "d 2 ", "d 3 "], lines[3..].Select(line => line[..4]));
    }

    [Fact]
    public void TablesKeepTheirNamesAndEmptyBoundsMeanFromZeroUp()
    {
        var file = ReadTables("from,to,capacity,cost,q,colour\nmill,\"far, town\",,10,1,red\nmill,\"far, town\",4,15,,blue\n");
        var result = FlowSolver.Minimize(file.Network);

        AssertNear([11, 4], result.Flows.ToArray());
        AssertWarned("not used: 'colour'");
        Assert.EndsWith("\nmill,\"far, town\",4\n", File.ReadAllText(Save(stream => file.WriteFlows(stream, result), "out")));
        Assert.StartsWith("node,potential\nmill,", File.ReadAllText(Save(stream => file.WritePotentials(stream, result), "out")));
    }

    [Theory]
    [InlineData("p max 2 1\n", "only minimum-cost flow", 1)]
    [InlineData("c\nn 1 5\n", "expected the line 'p min", 2)]
    [InlineData("p min 2 1\na 1 3 0 1 1\n", "the head 3 is not a node", 2)]
    [InlineData("p min 2 1\na 1 2 0 -1 1\n", "write inf for no limit", 2)]
    [InlineData("p min 2 1\na 1 2 0 1 1 -1\n", "must not be negative", 2)]
    [InlineData("p min 2 1\na 1 2 0 1 1 1 1\n", "too many fields", 2)]
    [InlineData("p min 2 1\na 1 2 0 1\n", "the cost is empty", 2)]
    [InlineData("p min 2 0\nn 1 1\nn 1 1\n", "given twice", 3)]
    [InlineData("p min 2 0\na 1 2 0 1 1\n", "more arcs", 2)]
    [InlineData("c a long comment\np min 2 2\na 1 2 0 1 1\n", "cut short", 3)]
    [InlineData("p min 2 1000000\n", "too short", 1)]
    [InlineData("p min 2000000000 0\n", "the limit", 1)]
    public void AFaultOfDimacsIsNamedWithItsLine(string text, string cause, int line) =>
        Refused(() => FlowFile.Read(Save(text)), cause, line);

    [Theory]
    [InlineData("mill,port,0,1,1,linear,,", "'port' is not a node")]
    [InlineData("mill,mill,2,1,1,linear,,", "No flow lies between")]
    [InlineData("mill,mill,0,1,,linear,,", "cost is empty")]
    [InlineData("mill,mill,0,1,1,cubic,1,", "is none of")]
    [InlineData("mill,mill,0,1,1,linear,2,", "has no meaning")]
    [InlineData("mill,mill,0,1,1,,2,3", "has no meaning")]
    [InlineData("mill,mill,0,1,1,power,2,0", "p must be finite and above 0")]
    [InlineData("mill,mill,0,1,1,entropy,-2,1", "0 or more")]
    public void AFaultOfATableIsNamedWithItsLine(string row, string cause) =>
        Refused(() => ReadTables($"tail,head,lower,upper,cost,shape,k,p\n{row}\n"), cause, line: 2);

    [Fact]
    public void ATableOfArcsNeedsOneOfNodes() =>
        Refused(() => FlowFile.Read(Save("tail,head\n1,2\n", "links.csv")), "needs a table of nodes");

    private FlowFile ReadTables(string arcs)
    {
        Save(Nodes, "my.nodes.csv");
        return FlowFile.Read(Save(arcs, "my.arcs.csv"), warn: Warnings.Add);
    }
}
