using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsCheck;
using LargeScale.Traffic;

namespace LargeScale.Formats.Tests;

public sealed class RoundTripTests : FileTest
{
    private static readonly Gen<double> AnyNumber = Gen.OneOf(
        Gen.Long.Select(BitConverter.Int64BitsToDouble).Where(value => !double.IsNaN(value)),
        Gen.Double[-1000, 1000],
        Gen.OneOf(0, -0.0, double.Epsilon, double.MaxValue, double.NegativeInfinity, int.MinValue, 2147483648));

    private static readonly Gen<double> Positive = Gen.Double[1e-9, 1e9];

    [Fact]
    public void VectorsKeepTheirBits() => Seeded.Check(AnyNumber.Array[0, 2000], 100, vector => Assert.Equal(
        vector.Select(BitConverter.DoubleToInt64Bits),
        MatrixMarket.ReadVector(Save(stream => MatrixMarket.Write(stream, vector))).Select(BitConverter.DoubleToInt64Bits)));

    [Theory]
    [InlineData(VectorFormat.Mtx)]
    [InlineData(VectorFormat.Csv)]
    [InlineData(VectorFormat.Npy)]
    public void ColumnsKeepTheirBits(VectorFormat format) => Seeded.Check(
        Gen.Int[5, 5000].SelectMany(length => AnyNumber.Array[length].Array[1, 4]), 20, columns => Assert.Equal(
            columns.Select(column => column.Select(BitConverter.DoubleToInt64Bits)),
            MatrixFiles.ReadVectors(Save(stream => MatrixFiles.WriteVectors(stream, columns, format)))
                .Select(column => column.Select(BitConverter.DoubleToInt64Bits))));

    [Fact]
    public void MatricesKeepTheirCellsInLibSvmCsvAndNpy() => Seeded.Check(
        Gen.Select(Gen.OneOf(Gen.Const(0.0), AnyNumber.Where(double.IsFinite)).Array[12].Array[1, 2000], Gen.Int[0, 1]),
        20,
        sample =>
        {
            var (rows, first) = sample;
            var cells = rows.Select((row, i) => row.Select((value, j) => (I: i + first, J: j + first, Text: Show(value))));
            var entries = cells.Select(row => row.Where(cell => cell.Text != "0" || cell.J == first));
            string[] texts =
            [
                string.Concat(cells.Select(row => string.Join(',', row.Select(cell => cell.Text)) + '\n')),
                string.Concat(entries.Select(row => $"1 {string.Join(' ', row.Select(cell => $"{cell.J}:{cell.Text}"))}\n")),
                "i,j,v\n" + string.Concat(entries.SelectMany(row => row).Select(cell => $"{cell.I},{cell.J},{cell.Text}\n")),
            ];
            double[][] columns = [.. Enumerable.Range(0, 12).Select(column => Array.ConvertAll(rows, row => row[column]))];
            string[] paths =
            [
                .. texts.Select((text, index) => Save(text, $"{index}")),
                Save(stream => MatrixFiles.WriteVectors(stream, columns, VectorFormat.Npy)),
            ];

            var options = new MatrixOptions { IndexBase = first, Rows = rows.Length, Columns = 12 };
            Assert.All(paths, path => Assert.Equal(rows.SelectMany(row => row), Dense(MatrixFiles.ReadMatrix(path, options))));
        });

    [Fact]
    public void NumbersRoundAsTheRuntimeRoundsThem() => Seeded.Check(
        Gen.Select(Gen.ULong, Gen.Int[0, 63], Gen.Int[0, 20], Gen.Int[-50, 50], Gen.Int[0, 3]), 300_000, sample =>
        {
            // Numbers whose last bits are 100... lie half way between two doubles, the hardest case.
            var (bits, shift, point, exponent, kind) = sample;
            var digits = $"{(kind == 0 ? ((bits | (1UL << 63)) & ~0x7FFUL) | 0x400 : bits) >> shift}";
            var text = kind == 0 ? digits + ".0" : kind == 1 ? $"0.{new string('0', point)}{digits}"
                : digits.Insert(Math.Min(point, digits.Length), ".") + "e" + exponent.ToString(CultureInfo.InvariantCulture);
            Assert.True(NumberText.TryParsePlain(Encoding.UTF8.GetBytes(text), out var value));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        });

    [Fact]
    public void MatricesReadTheSameInAnyOrderAndTriangle() => Seeded.Check(
        Gen.Select(Gen.Int[0, 39], Gen.Int[0, 39], Positive)
            .Array[0, 900].Select(Gen.Int[0, 2], Gen.Bool, Gen.Int[0, 2]), 300, sample =>
        {
            var (raw, symmetry, isUpper, order) = sample;
            var entries = raw
                .Select(entry =>
                    symmetry > 0 && entry.Item1 > entry.Item2 == isUpper ? (entry.Item2, entry.Item1, entry.Item3) : entry)
                .Where(entry => symmetry < 2 || entry.Item1 != entry.Item2)
                .DistinctBy(entry => (entry.Item1, entry.Item2))
                .OrderBy(entry => order == 0 ? (0, 0) : order == 1 ? (entry.Item1, entry.Item2) : (entry.Item2, entry.Item1))
                .ToList();
            var expected = new double[40 * 40];
            var text = new StringBuilder($"%%MatrixMarket matrix coordinate real ")
                .AppendLine(symmetry == 0 ? "general" : symmetry == 1 ? "symmetric" : "skew-symmetric")
                .AppendLine(CultureInfo.InvariantCulture, $"40 40 {entries.Count}");
            foreach (var (row, column, value) in entries)
            {
                text.AppendLine(CultureInfo.InvariantCulture, $"{row + 1} {column + 1} {value}");
                expected[(40 * column) + row] += symmetry == 0 ? 0 : symmetry == 1 ? value : -value;
                expected[(40 * row) + column] = value;
            }

            var matrix = MatrixMarket.ReadMatrix(Save(text.ToString()));

            Assert.Equal(expected, Dense(matrix));
            Assert.Equal(matrix.Transpose().Transpose().ColumnIndices, matrix.ColumnIndices);
            Assert.Equal(
                expected, Dense(MatrixMarket.ReadMatrix(Save(stream => MatrixMarket.Write(stream, matrix, symmetry == 1)))));
        });

    [Fact]
    public void TntpNetworksKeepTheirLinksAndCoordinates() => Seeded.Check(
        Gen.Select(Gen.Long[1, 9], Gen.Long[1, long.MaxValue / 10], Positive.Array[6]).Array[1, 30], 100, links =>
        {
            var network = new Network();
            foreach (var (from, to, values) in links)
            {
                var link = network.AddLink($"{from}", $"{to}", values[0], values[1], new BprDelay(values[2], values[3]));
                network.ChangeLink(link.Id, link => link with { Length = values[4], Toll = values[5], Type = "1" });
                network.SetNode(new Node(link.To) { X = -values[0], Y = values[1] });
            }

            Save(stream => Tntp.WriteNodes(stream, network), "a_node.tntp");
            var read = TrafficFiles.ReadNetwork(Save(stream => Tntp.WriteNetwork(stream, network), "a_net.tntp")).Network;

            Assert.Equal(Describe(network), Describe(read));
            Assert.Equal(network.Nodes, read.Nodes);
        });

    [Fact]
    public void DemandKeepsItsCellsInTntpAndOmx() => Seeded.Check(
        Gen.Select(Gen.Int[0, 60], Gen.Int[0, 60], Positive).Array[1, 200], 60, cells =>
        {
            var demand = new ZoneMatrix(Enumerable.Range(0, 61).Select(zone => $"{zone * zone * zone}"));
            Array.ForEach(cells, cell => demand[cell.Item1, cell.Item2] = cell.Item3);

            var tntp = TrafficFiles.ReadDemand(Save(stream => Tntp.WriteDemand(stream, demand)), warn: Warnings.Add);
            var omx = TrafficFiles.ReadDemand(
                Save(stream => Omx.Write(stream, new Dictionary<string, ZoneMatrix> { ["m"] = demand })));

            Assert.Equal(Describe(demand), Describe(tntp));
            Assert.Equal(Describe(demand), Describe(omx));
            Assert.Empty(Warnings);
        });

    /// <summary>So many zones need several slabs and a tree of chunks with two levels.</summary>
    [Theory]
    [InlineData(1500, "")]
    [InlineData(1, "Zürich ")]
    [InlineData(200, "zone ")]
    public void OmxIsWrittenInTheOldFormatToAStreamThatCannotSeek(int zones, string prefix)
    {
        var demand = new ZoneMatrix(Enumerable.Range(1, zones).Select(zone => $"{prefix}{zone}"));
        Enumerable.Range(0, zones).ToList().ForEach(zone => demand[zone, 7 * zone % zones] = zone + 0.1);
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            Omx.Write(gzip, new Dictionary<string, ZoneMatrix> { ["b"] = demand, ["a"] = new(demand.Zones) });
        }

        packed.Position = 0;
        using var unpacked = new GZipStream(packed, CompressionMode.Decompress);
        var path = Save(unpacked.CopyTo);
        var read = TrafficFiles.ReadDemand(path, new DemandOptions { Matrix = "b" });

        Assert.Equal(0, File.ReadAllBytes(path)[8]);
        Assert.Equal(demand.Zones, read.Zones);
        Assert.Equal(demand.Sum(), read.Sum());
        Assert.All(Enumerable.Range(0, zones), zone => Assert.Equal(zone + 0.1, read[zone, 7 * zone % zones]));
    }

    private static string Show(double value) => value.ToString(CultureInfo.InvariantCulture);
}
