namespace LargeScale.Formats.Tests;

public sealed class CsvMatrixTests : FileTest
{
    private const string Ambiguous = "1,1,5\n2,2,6\n3,1,7\n1,2,8\n";

    [Theory]
    [InlineData("1.5,0\n-2,4\n")]
    [InlineData("1.5 0\n-2   4\n")]
    [InlineData("1,5;0\n-2;4\n")]
    [InlineData("1,5 0\n-2 4\n")]
    [InlineData("\"1,5\",0\n-2,4\n")]
    [InlineData("# saved today\n1.5\t0\n\n-2\t4\n")]
    [InlineData("My design, second try, final\nfloor area,age\n1.5,0\n-2,4\n")]
    [InlineData("0,1\n1.5,0\n-2,4\n")]
    [InlineData(",0,1\n0,1.5,0\n1,-2,4\n")]
    [InlineData(",a,b\n12:30,1.5,0\n12:45,-2,4\n")]
    [InlineData(",a,b\nfirst,1.5,0\nsecond,-2,4\n")]
    [InlineData("\"\",\"V1\",\"V2\"\n\"1\",1.5,0\n\"2\",-2,4\n")]
    [InlineData("\"V1\" \"V2\"\n\"1\" 1.5 0\n\"2\" -2 4\n")]
    [InlineData("row,col,value\n0,0,1.5\n1,0,-2\n1,1,4\n")]
    [InlineData("Value;Column;Row\n4;2;2\n1,5;1;1\n-2;1;2\n")]
    [InlineData(",i,j,stiffness\n0,1,1,1.5\n1,2,1,-2\n2,2,2,4\n")]
    [InlineData("# row col data\n0.0e+00 0.0e+00 1.5\n1.0e+00 0.0e+00 -2\n1.0e+00 1.0e+00 4\n")]
    [InlineData("1,1,1.5\n2,1,-2\n2,2,4\n")]
    public void ReadsEveryUsualShapeWithoutAWarning(string text)
    {
        var files = new BoxProblemFiles { Matrix = Save(text), Rhs = Save("5\n6\n", "b"), Lower = Save("0\n0\n", "l") };

        Assert.Equal([1.5, 0, -2, 4], Dense(files.Read(Warnings.Add).Matrix));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(Ambiguous, null, 3, 3, 2)]
    [InlineData(Ambiguous, CsvLayout.Dense, null, 4, 3)]
    [InlineData(Ambiguous, CsvLayout.Triplets, null, 3, 2)]
    [InlineData("9,1,5\n2,2,6\n", null, 2, 2, 3)]
    [InlineData("0.5,1,5\n2,2,6\n", null, null, 2, 3)]
    [InlineData("row,col,value\n1,1,5\n", CsvLayout.Dense, null, 1, 2)]
    public void ThreeColumnsAreSettledByOptionSizeOrNumbers(string text, CsvLayout? layout, int? length, int rows, int columns)
    {
        var matrix = new BoxProblemFiles
        {
            Matrix = Save(text),
            Rhs = length is null ? "1" : Save(string.Concat(Enumerable.Repeat("1\n", length.Value)), "b"),
            MatrixOptions = new() { CsvLayout = layout },
        }.Read().Matrix;

        Assert.Equal((rows, columns), (matrix.Rows, matrix.Columns));
    }

    [Fact]
    public void AColumnOfWordsIsLeftOutWithAWarning()
    {
        Assert.Equal([1, 2, 3, 4], Dense(MatrixFiles.ReadMatrix(Save("a,note,b\n1,checked,2\n3,,4\n"), warn: Warnings.Add)));
        AssertWarned("columns of words were left out: 'note'");
    }

    [Fact]
    public void QIsSquareWhichSettlesItsLayout()
    {
        var files = new BoxProblemFiles { Quadratic = Save("0,0,2\n0,1,1\n1,0,1\n1,1,2\n") };

        Assert.Equal([2, 1, 1, 2], Dense(files.Read().Matrix));
        Refused(() => (files with { Quadratic = Save("2,1,0\n1,2,1\n0,1,2\n") }).Read(), "--csv-layout");
    }

    [Theory]
    [InlineData("a,b,c\n" + Ambiguous, "--csv-layout")]
    [InlineData("row,col,value\n1,2,5\n", "--index-base and --rows and --columns")]
    [InlineData("row,col,value,note\n0,0,5,ok\n", "without the other columns")]
    [InlineData("row,col,value\n0,0,5\n0,0,1\n", "values were added")]
    [InlineData("0,1\n1.5,0\n", "--rows 1")]
    [InlineData("1,2\n3,4", "no line end")]
    public void WarnsOfWhatItAssumes(string text, string warning)
    {
        MatrixFiles.ReadMatrix(Save(text), warn: Warnings.Add);
        AssertWarned(warning);
    }

    [Theory]
    [InlineData(Ambiguous, "give --csv-layout dense or --csv-layout triplets", 1)]
    [InlineData("1,2\n3\n", "has 1 values, but the first has 2", 2)]
    [InlineData("1,2\n3,4,5\n", "has 3 values, but the first has 2", 2)]
    [InlineData("a,b,c\n1,2\n3,4\n", "the header has 3", 2)]
    [InlineData("1,2\n3,\n", "the value is empty", 2)]
    [InlineData(",2.5,3\n4,5,6\n", "the value is empty", 1)]
    [InlineData("one,2\n3,4\n", "'one' is not a number", 1)]
    [InlineData("1,2\n#DIV/0!,4\n5,6\n", "'#DIV/0!' is not a number", 2)]
    [InlineData("a,b\n1,about 2\n3,4\n", "'about 2' is not a number", 2)]
    [InlineData("a,b\n1,\n3,4\n", "the value is empty", 2)]
    [InlineData("1,2\n3,nan\n", "not a number", 2)]
    [InlineData("1,2\n3,inf\n", "must be finite", 2)]
    [InlineData("1,2\n3,\"4\n", "quote is not closed", 2)]
    [InlineData(",a,b\nx,1,2\nTotal,1,2\n", "totals", 3)]
    [InlineData("row,col,value\n1,1,1\n1,-1,1\n", "column index -1 must be a whole number", 3)]
    [InlineData("row,col,value\n1999999999,1,1\n", "for only 1 entries", 2)]
    [InlineData("%%MatrixMarkt matrix\n2 2 1\n1 1 1\n", "not a Matrix Market file", 2)]
    [InlineData("words\nonly\n", "expected a matrix", 2)]
    public void NamesTheLineAndCauseOfAFault(string text, string cause, int line) =>
        Refused(() => MatrixFiles.ReadMatrix(Save(text)), cause, line);

    [Fact]
    public void TripletsWithoutValuesAreNotADenseMatrix() =>
        Refused(() => MatrixFiles.ReadMatrix(Save("row,col\n0,1\n")), "but no values");

    [Fact]
    public void AMatrixMarketFileWithoutItsBannerIsNotTakenForTriplets() =>
        Refused(() => new BoxProblemFiles { Quadratic = Save("4 4 3\n1 1 1\n2 2 1\n3 3 1\n") }.Read(), "lost its banner", 1);

    [Fact]
    public void OptionsThatDoNotFitTheFileAreNotIgnored()
    {
        var path = NumPyFixture("a_csr.npz");

        Refused(() => MatrixFiles.ReadMatrix(path, new() { Columns = 7 }), "has 6 columns, but --columns is 7");
        Refused(() => MatrixFiles.ReadMatrix(Save("i,j,v\n0,0,1\n"), new() { Rows = int.MaxValue }), "above the limit");
        MatrixFiles.ReadMatrix(path, new() { IndexBase = 1, CsvLayout = CsvLayout.Dense }, Warnings.Add);
        AssertWarned("--index-base has no effect");
        AssertWarned("--csv-layout has no effect");
    }
}
