using System.Text;
using CsCheck;
using LargeScale.Traffic;

namespace LargeScale.Formats.Tests;

public sealed class DamagedFileTests : FileTest
{
    private static readonly Dictionary<string, string> Samples = new()
    {
        ["Q.mtx"] = "%%MatrixMarket matrix coordinate real symmetric\n3 3 700\n" + string.Concat(
            Enumerable.Repeat("2 1 1.25e+00\n", 700)),
        ["c.mtx"] = "%%MatrixMarket matrix array real general\n% c\n3 1\n1.5\n-2\n3e-2\n",
        ["l.csv"] = "index,lower\n1,-inf\n2,0.5\n3,\"1\"\n",
        ["A.svm"] = "# Column indices are one-based\n" + string.Concat(Enumerable.Repeat("+1 qid:3 1:0.5 4:-2e1 # a\n", 200)),
        ["dense.csv"] = ",a,b\n0,1.5,-2\n1,0,\"4\"\n",
        ["triplets.csv"] = "row,col,value\n0,0,1.5\n1,1,-2\n",
        ["columns.csv"] = "0,1\n1.5,-2\n0,4\n",
        ["blend.qps"] = File.ReadAllText(TestPaths.InRepository("data/blend.qps")),
        ["flow.min"] = "c sample\np min 3 2\nn 1 4\nn 3 -4\na 1 2 0 inf 1.5\na 2 3 -1 9 2 0.5\n",
        ["arcs.csv"] = File.ReadAllText(TestPaths.InRepository("data/pipes/arcs.csv")),
        ["nodes.csv"] = File.ReadAllText(TestPaths.InRepository("data/pipes/nodes.csv")),
        ["a_net.tntp"] = "<FIRST THRU NODE> 2\n" + TwoRoads,
        ["a_node.tntp"] = "node\tx\ty\t;\n1\t0.5\t2\t;\n2\t3\t4\t;\n",
        ["trips.tntp"] = "<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 19.5\nOrigin 1\n1 : 2; 2 : 12.5;\nOrigin 2\n1 : 5;\n",
        ["long.csv"] = "origin,destination,trips\n1,2,7.5\n2,1,3\n",
        ["square.csv"] = ";1;2\n1;0;7,5\n2;3;0\n",
        ["node.csv"] = "node_id,x_coord,y_coord,zone_id\n1,0,0,1\n2,1,1,2\n3,2,2,\n",
        ["link.csv"] = "link_id,from_node_id,to_node_id,directed,length,free_speed,capacity,lanes,allowed_uses,geometry\n" +
            "a,1,3,0,1.5,30,900,2,auto,\"LINESTRING (0 0, 2 2)\"\nb,3,2,1,2,50,900,1,,\n",
        ["config.csv"] = "long_length,speed,crs\nkm,kph,4326\n",
        ["movement.csv"] = "node_id,ib_link_id,ob_link_id,penalty\n3,a,b,10\n",
        ["turns.csv"] = "from_node,via_node,to_node,penalty,banned\n1,3,2,0.5,no\n",
        ["preloads.csv"] = "link_id,preload\na,5\n",
        ["scenario.json"] = """
            { "version": 1, "network": ".", "turns": "turns.csv", "preloads": "preloads.csv", "timeLimit": 5, // note
              "classes": [{ "name": "a", "demand": "long.csv", "pce": 2, "valueOfTime": 0.5, "bannedLinks": ["1->3"] }],
              "delays": [{ "function": "conical", "alpha": 4 }], "outputs": { "geoJson": true, "selectLinks": { "s": ["b"] } } }
            """,
    };

    private static readonly string[] NumPySamples =
        ["a_stored.npz", "a_csc.npz", "a_coo.npz", "a_bsr.npz", "a_dia.npz", "a_fortran.npy", "b_columns.npy"];

    private static readonly Gen<byte[]> Junk = Gen.OneOf(
        Gen.Byte.Array[0, 3],
        Gen.OneOf(
            "", "\n", "\r", "\t", " ", ",", ";", ":", "\"", "-", ".", "e", "0", "(", "<", "~", "%", "\uFEFF", "\u00A0", "inf",
            "NaN", "1e308", "1e-320", "2147483647", "99999999999999999999", "\\ud800", "null").Select(Encoding.UTF8.GetBytes));

    public DamagedFileTests()
    {
        foreach (var (name, text) in Samples)
        {
            Save(text, name);
        }

        Array.ForEach(NumPySamples, name => Save(File.ReadAllBytes(NumPyFixture(name)), name));
        var demand = new ZoneMatrix { ["1", "2"] = 5 };
        Save(stream => Omx.Write(stream, new Dictionary<string, ZoneMatrix> { ["m"] = demand }), "trips.omx");
    }

    public static TheoryData<string> Names => [.. Samples.Keys, .. NumPySamples, "trips.omx"];

    [Theory]
    [MemberData(nameof(Names))]
    public void AMutatedFileGivesAResultOrACleanError(string name)
    {
        var sound = File.ReadAllBytes(In(name));
        Read(name);
        var refused = 0;
        Seeded.Check(Gen.Select(Gen.Int[0, sound.Length], Gen.Int[0, 4], Junk).Array[1, 3], 400, edits =>
        {
            var content = sound;
            foreach (var (position, removed, junk) in edits)
            {
                var kept = position + (name == "trips.omx" || NumPySamples.Contains(name) ? junk.Length : removed);
                content = [.. content.Take(position), .. junk, .. content.Skip(kept)];
            }

            Save(content, name);
            var error = Record.Exception(() => Read(name));
            Assert.True(error is null or InputException, $"{error}\n{Encoding.UTF8.GetString(content)}");
            refused += error is null ? 0 : 1;
        });
        Assert.NotEqual(0, refused);
    }

    [Theory]
    [InlineData("c.mtx")]
    [InlineData("l.csv")]
    [InlineData("a_net.tntp")]
    [InlineData("trips.tntp")]
    [InlineData("square.csv")]
    [InlineData("trips.omx")]
    [InlineData("triplets.csv")]
    [InlineData("blend.qps")]
    [InlineData("flow.min")]
    [InlineData("a_csc.npz")]
    [InlineData("a_fortran.npy")]
    [InlineData("b_columns.npy")]
    public void AFileCutShortNeverGivesAnotherResultSilently(string name)
    {
        var (sound, whole) = (File.ReadAllBytes(In(name)), Read(name));
        for (var length = 0; length < sound.Length; length += 1 + (sound.Length / 200))
        {
            Warnings.Clear();
            Save(sound[..length], name);
            var result = whole;
            var error = Record.Exception(() => result = Read(name));
            Assert.True(
                error is InputException || (error is null && (result == whole || Warnings.Count > 0)), $"{length}: {error}");
        }
    }

    [Theory]
    [InlineData("a_stored.npz")]
    [InlineData("a_dia.npz")]
    public void NoChangedByteOfAnArchiveGivesAnotherMatrix(string name)
    {
        var (sound, whole) = (File.ReadAllBytes(In(name)), Read(name));
        Assert.All(Enumerable.Range(0, sound.Length), position =>
        {
            Save([.. sound[..position], (byte)(sound[position] ^ (1 << (position % 8))), .. sound[(position + 1)..]], name);
            var error = Record.Exception(() => Assert.Equal(whole, Read(name)));
            Assert.True(error is null or InputException, $"{error}");
        });
    }

    private string Read(string name)
    {
        switch (name)
        {
            case "Q.mtx" or "c.mtx" or "l.csv":
                var files = new BoxProblemFiles { Quadratic = In("Q.mtx"), Linear = In("c.mtx"), Lower = In("l.csv") };
                var problem = files.Read(
                    warning => Warnings.AddRange(warning.Contains(name, StringComparison.Ordinal) ? [warning] : []));
                return string.Join(' ', problem.Lower.Append(problem.Objective.Evaluate([1, 1, 1], new double[3])));
            case "columns.csv" or "b_columns.npy":
                return string.Join(' ', MatrixFiles.ReadVectors(In(name), Warnings.Add).SelectMany(column => column));
            case "A.svm" or "dense.csv" or "triplets.csv" or ['a', '_', .., 'n', 'p', 'y' or 'z']:
                var matrix = MatrixFiles.ReadMatrix(In(name), warn: Warnings.Add);
                return string.Join(' ', [matrix.Columns, .. matrix.RowStarts, .. matrix.ColumnIndices, .. matrix.Values]);
            case "blend.qps":
                var program = QuadraticProgram.Read(In(name), Warnings.Add);
                return $"{program.Objective.Evaluate(program.ReadStart("1"), program.ReadStart(null))}";
            case "flow.min" or "arcs.csv" or "nodes.csv":
                var network = FlowFile.Read(In(name == "nodes.csv" ? "arcs.csv" : name), warn: Warnings.Add).Network;
                return string.Join(' ', [.. network.Supplies, .. network.Heads, .. network.Linear, .. network.Quadratic]);
            case "a_net.tntp" or "a_node.tntp":
                return Describe(
                    TrafficFiles.ReadNetwork(In("a_net.tntp"), new() { Nodes = In("a_node.tntp") }, Warnings.Add).Network);
            case "trips.tntp" or "long.csv" or "square.csv" or "trips.omx":
                return Describe(TrafficFiles.ReadDemand(In(name), warn: Warnings.Add));
            default:
                return string.Concat(Scenario.Read(In("scenario.json")).Load(Warnings.Add).Assumptions);
        }
    }
}
