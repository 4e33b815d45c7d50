using System.Globalization;

namespace LargeScale.Formats.Tests;

public sealed class MpsTests : FileTest
{
    private const double Inf = double.PositiveInfinity;

    private const string Opening = "NAME\nROWS\n N f\n E r\nCOLUMNS\n x f 1 r 1\n y r 2\n";

    public static TheoryData<string> Programs => Environment.GetEnvironmentVariable("LARGESCALE_DATA") is { Length: > 0 } folder
        ? [.. File.ReadLines(Path.Combine(folder, "qp", "optima.csv")).Skip(1)]
        : ["none"];

    [Theory]
    [MemberData(nameof(Programs))]
    public void MarosAndMeszarossOptimaAreMet(string nameAndOptimum)
    {
        var fields = nameAndOptimum.Split(',');
        var program = QuadraticProgram.Read(TestPaths.InPublicData($"qp/{fields[0]}.qps.gz"));
        var result = ConstrainedSolver.Minimize(
            program.Objective, program.Constraints, program.Lower.Span, program.Upper.Span, program.ReadStart(null));

        // The one optimum below 1e-6 stands for 0.
        var optimum = double.Parse(fields[1], CultureInfo.InvariantCulture);
        Assert.True(result.Converged, result.ToString());
        Assert.Equal(optimum, result.Value, 1e-6 * (Math.Abs(optimum) < 1e-6 ? 1 : Math.Abs(optimum)));
    }

    [Fact]
    public void FixedColumnsKeepSpacesInNamesAndMayLeaveTheSetOut()
    {
        var program = Read("""
            NAME          TWO WORDS
            ROWS
             N  COST
             L  ROW 1
            COLUMNS
                X 1       COST               1.5   ROW 1                2
                X 2       ROW 1             -.5
            RHS
                          ROW 1                4   COST                -7
            BOUNDS
             UP           X 2                 3.
             MI MY SET    X 1
            QUADOBJ
                X 1       X 2                  1
            ENDATA
            """);

        Assert.Equal(["X 1", "X 2", "ROW 1"], [.. program.VariableNames, .. program.RowNames]);
        Assert.Equal([-Inf, 0, Inf, 3], (double[])[.. program.Lower.Span, .. program.Upper.Span]);
        Assert.Equal([2, -0.5], Dense(program.Constraints.Blocks[0].Matrix));
        Assert.Equal(7 + 3 + 6, program.Objective.Evaluate([2, 3], new double[2]));
    }

    [Theory]
    [InlineData("E", "", 5, 5)]
    [InlineData("E", "2", 5, 7)]
    [InlineData("E", "-2", 3, 5)]
    [InlineData("L", "", -Inf, 5)]
    [InlineData("L", "-2", 3, 5)]
    [InlineData("G", "", 5, Inf)]
    [InlineData("G", "-2", 5, 7)]
    [InlineData("G", "1e30", 5, Inf)]
    public void ARangeSetsTheOtherLimit(string type, string range, double lower, double upper)
    {
        var ranges = range == "" ? "" : $"RANGES\n r {range}\n";
        var rows = Read($"{Opening.Replace(" E r", $" {type} r")}RHS\nRHS r 5\n{ranges}ENDATA").Constraints;
        Assert.Equal((lower, upper), (rows.Lower[0], rows.Upper[0]));
    }

    [Theory]
    [InlineData("", 0, Inf)]
    [InlineData(" UP b x 4", 0, 4)]
    [InlineData(" UP x -4", -Inf, -4)]
    [InlineData(" UP b x -4\n LO b x -5", -5, -4)]
    [InlineData(" LO b x -1e30", -Inf, Inf)]
    [InlineData(" FX b x 2", 2, 2)]
    [InlineData(" FR x", -Inf, Inf)]
    [InlineData(" fr b x 0", -Inf, Inf)]
    [InlineData(" UP b x 4\n MI b x", -Inf, 4)]
    [InlineData(" UP b x 4\n PL b x $ a comment", 0, Inf)]
    public void EachContinuousBoundIsRead(string bounds, double lower, double upper)
    {
        var program = Read($"{Opening}BOUNDS\n{bounds}\nENDATA");
        Assert.Equal((lower, upper), (program.Lower.Span[0], program.Upper.Span[0]));
        Assert.Equal(bounds == " UP x -4" ? 1 : 0, Warnings.Count);
    }

    [Theory]
    [InlineData("", "QUADOBJ\n x x 2\n y x 3", 1)]
    [InlineData("OBJSENSE MIN\n", "QSECTION f\n x x 2 y 3", 1)]
    [InlineData("OBJSENSE\n    MAX\n", "QMATRIX\n x x 2\n x y 3\n y x 3", -1)]
    public void EachFormOfTheQuadraticMeansTheSame(string sense, string section, int sign)
    {
        var program = Read($"{Opening.Replace("ROWS", sense + "ROWS")}RHS\n f -10\n{section}\nENDATA");
        Assert.Equal(
            (sign * (10 + 2 + 4 + 30.0), sign < 0), (program.Objective.Evaluate([2, 5], new double[2]), program.IsMaximum));
    }

    [Fact]
    public void FurtherObjectivesAndSetsAreNamedAndIgnored()
    {
        var program = Read($"{Opening.Replace(" E r", " N g\n E r")} y g 9\nRHS\n one r 5\n two r 6\nENDATA");
        Assert.Equal((1, 5), (program.Constraints.Count, program.Constraints.Upper[0]));
        AssertWarned("'g' of type N was ignored");
        AssertWarned("set 'two' was ignored");
    }

    [Theory]
    [InlineData(" m 'MARKER' 'INTORG'\nENDATA", "integer variables", 8)]
    [InlineData("BOUNDS\n BV b x\nENDATA", "integer or semi-continuous", 9)]
    [InlineData("QCMATRIX r\nENDATA", "QCMATRIX is not supported", 8)]
    [InlineData("QSECTION r\nENDATA", "only the objective", 8)]
    [InlineData(" z s 1\nENDATA", "'s' is not in ROWS", 8)]
    [InlineData(" x r 1\nENDATA", "two entries", 8)]
    [InlineData(" z r one\nENDATA", "is not a number", 8)]
    [InlineData(" z r inf\nENDATA", "must be finite", 8)]
    [InlineData(" z r\nENDATA", "has 2 fields", 8)]
    [InlineData("RHS\n r 1\n r 2\nENDATA", "given twice", 10)]
    [InlineData("BOUNDS\n UP b z 1\nENDATA", "'z' is not in COLUMNS", 9)]
    [InlineData("BOUNDS\n LO b x 2\n UP b x 1\nENDATA", "no value lies between the limits 2 and 1", 10)]
    [InlineData("QUADOBJ\n x y 1\n y x 1\nENDATA", "QUADOBJ holds one triangle", 10)]
    [InlineData("QMATRIX\n x y 1\nENDATA", "not symmetric", null)]
    [InlineData("BOUND\nENDATA", "not a section", 8)]
    [InlineData("RHS\n r 1\n", "cut short", 9)]
    [InlineData("ENDATA\nQUADOBJ\n x x 1", "goes on after ENDATA", 9)]
    public void AFaultIsNamedWithItsLine(string rest, string cause, int? line) =>
        Refused(() => Read(Opening + rest), cause, line);

    private QuadraticProgram Read(string text) => QuadraticProgram.Read(Save(text), Warnings.Add);
}
