using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace LargeScale.Formats.Tests;

/// <summary>The fixtures are written by NumPy and SciPy, through Fixtures/make_numpy.py.</summary>
public sealed class NumPyTests : FileTest
{
    private static readonly double[] A = [1, 0, 2, 0, 0, 0, 0, 3, 0, 0, 4, 0, 5, 6, 0, 7, 0, 0, 0, 0, 0, 0, 0, 0];
    private static readonly double[][] B = [[1.5, 0, -3, 8], [-2, 4, 0.25, 1]];

    [Theory]
    [InlineData("a_csr.npz")]
    [InlineData("a_csc.npz")]
    [InlineData("a_coo.npz")]
    [InlineData("a_bsr.npz")]
    [InlineData("a_dia.npz")]
    [InlineData("a_stored.npz")]
    [InlineData("a_big_endian.npz")]
    [InlineData("a_unsorted.npz")]
    [InlineData("a_bsr_fortran.npz")]
    [InlineData("a_dia_padded.npz")]
    [InlineData("a_coords.npz")]
    [InlineData("a_dense.npy")]
    [InlineData("a_fortran.npy")]
    public void EveryLayoutGivesTheSameSortedMatrixByItsContent(string name)
    {
        var content = File.ReadAllBytes(NumPyFixture(name));
        Assert.All([Save(content, "A.mtx"), Save(Gzip(content))], path =>
        {
            var matrix = MatrixFiles.ReadMatrix(path, warn: Warnings.Add);

            Assert.Equal((4, 6), (matrix.Rows, matrix.Columns));
            Assert.Equal(A, Dense(matrix));
            Assert.Equal([0, 2, 1, 4, 0, 1, 3], matrix.ColumnIndices.ToArray());
        });
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("repeated.npz", new double[] { 0, 2, 5, 0 }, 1)]
    [InlineData("repeated_bool.npz", new double[] { 0, 1, 1, 0 }, 1)]
    [InlineData("no_entries.npz", new double[] { 0, 0, 0, 0 }, 0)]
    public void RepeatedEntriesAddUpAsInSciPy(string name, double[] cells, int warnings)
    {
        Assert.Equal(cells, Dense(MatrixFiles.ReadMatrix(NumPyFixture(name), warn: Warnings.Add)));
        Assert.Equal(warnings, Warnings.Count);
    }

    [Fact]
    public void ReadsEveryRealTypeInBothByteOrders()
    {
        using var types = ZipFile.OpenRead(NumPyFixture("types.npz"));
        Assert.Equal(26, types.Entries.Count);
        Assert.All(types.Entries, entry => Assert.Equal(
            [0, 1, entry.FullName[1] switch { 'b' => 1, 'u' => 200, _ => -100 }],
            MatrixMarket.ReadVector(Save(entry.Open().CopyTo), Warnings.Add)));
        Assert.Equal(2, Warnings.Count);
        AssertWarned("long doubles");
    }

    [Theory]
    [InlineData("b_version1.npy", 1)]
    [InlineData("b_version2.npy", 1)]
    [InlineData("b_version3.npy", 1)]
    [InlineData("b_row.npy", 1)]
    [InlineData("b_columns.npy", 2)]
    [InlineData("b_columns_fortran.npy", 2)]
    public void ReadsVectors(string name, int columns) => Assert.Equal(B[..columns], MatrixFiles.ReadVectors(NumPyFixture(name)));

    [Theory]
    [InlineData("b_version1.npy", 1)]
    [InlineData("b_columns_fortran.npy", 2)]
    public void WritesTheBytesThatNumPyWrites(string name, int columns) => Assert.Equal(
        File.ReadAllBytes(NumPyFixture(name)),
        File.ReadAllBytes(Save(stream => MatrixFiles.WriteVectors(stream, B[..columns], VectorFormat.Npy))));

    [Theory]
    [InlineData("objects.npy", "Python objects, which are never unpickled")]
    [InlineData("objects.npz", "member 'A.npy': the array holds Python objects")]
    [InlineData("complex.npy", "complex numbers")]
    [InlineData("complex.npz", "member 'data.npy': the array holds complex numbers")]
    [InlineData("structured.npy", "structured dtype")]
    [InlineData("text.npy", "text, not numbers")]
    [InlineData("cube.npy", "shape is (2, 2, 2)")]
    [InlineData("b_version1.npy", "two dimensions")]
    [InlineData("nan.npy", "index [1, 0] is NaN")]
    [InlineData("dense.npz", "holds 'arr_0', but no 'format'")]
    [InlineData("bad_index.npz", "member 'indices.npy': the value at index [3] is 6, out of range")]
    [InlineData("bad_indptr.npz", "member 'indptr.npy': the value at index [2] is 2")]
    [InlineData("short_indptr.npz", "member 'indptr.npy': its shape is (4)")]
    [InlineData("infinite.npz", "member 'data.npy': the value at index [2] must be finite")]
    [InlineData("huge_shape.npz", "for only 0 entries")]
    [InlineData("no_indices.npz", "lacks the member 'indices.npy'")]
    public void NamesThePlaceAndCauseOfAFault(string name, string cause) =>
        Assert.Equal(NumPyFixture(name), Refused(() => MatrixFiles.ReadMatrix(NumPyFixture(name)), cause).FilePath);

    [Fact]
    public void AnArchiveInTheWrongPlaceIsNotToBeUnpacked()
    {
        var path = NumPyFixture("a_csr.npz");

        Refused(() => MatrixMarket.ReadVector(path), "as a dense array with numpy.save");
        Assert.EndsWith("a NumPy .npz archive", Refused(() => MatrixMarket.ReadMatrix(path), "expected text").Message);
        Assert.EndsWith("a NumPy .npz archive", Refused(() => TrafficFiles.ReadDemand(path), "expected text").Message);
    }

    [Fact]
    public void AChangedValueFailsTheChecksum()
    {
        var content = File.ReadAllBytes(NumPyFixture("a_stored.npz"));
        content[content.AsSpan().IndexOf(BitConverter.GetBytes(7.0))] ^= 1;

        Refused(() => MatrixFiles.ReadMatrix(Save(content)), "member 'data.npy': the checksum does not match");
    }

    [Theory]
    [InlineData("(4, 5)", "goes on after the 20 values")]
    [InlineData("(4, 7)", "ends after 24 of 28 values")]
    [InlineData("(40000, 40000)", "more than the file can hold")]
    [InlineData("(4294967296, 4294967296)", "beyond the limit")]
    [InlineData("(1999999999, 0)", "for only 0 entries")]
    [InlineData("(-4, 6)", "no valid 'shape'")]
    public void AShapeThatLiesIsRefusedWithoutAllocating(string shape, string cause)
    {
        var text = Encoding.Latin1.GetString(File.ReadAllBytes(NumPyFixture("a_dense.npy")));
        var path = Save(Encoding.Latin1.GetBytes(text.Replace("(4, 6), }".PadRight(40), $"{shape}, }}".PadRight(40))));
        var before = GC.GetAllocatedBytesForCurrentThread();

        Refused(() => MatrixFiles.ReadMatrix(path), cause);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2 << 20);
    }

    [Fact]
    public void AMemberThatClaimsTooMuchIsRefused()
    {
        const int LengthInDirectoryEntry = 24;
        var content = File.ReadAllBytes(NumPyFixture("a_csr.npz"));
        var entry = content.AsSpan().LastIndexOf("PK\u0001\u0002"u8);
        BinaryPrimitives.WriteInt32LittleEndian(content.AsSpan(entry + LengthInDirectoryEntry), 200_000_000);

        Refused(() => MatrixFiles.ReadMatrix(Save(content)), "member 'data.npy': it claims 200000000 bytes");
    }

    [Fact]
    public void AZipBombIsRefusedBeforeItIsUnpacked()
    {
        var path = Save(stream =>
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Create);
            using var member = zip.CreateEntry("data.npy").Open();
            var zeros = new byte[1 << 20];
            for (var megabyte = 0; megabyte < 300; megabyte++)
            {
                member.Write(zeros);
            }
        });

        Refused(() => MatrixFiles.ReadMatrix(path), "expands more than");
    }
}
