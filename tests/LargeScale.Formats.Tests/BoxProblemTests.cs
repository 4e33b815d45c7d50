namespace LargeScale.Formats.Tests;

public sealed class BoxProblemTests : FileTest
{
    private const string General = "%%MatrixMarket matrix coordinate real general\n";
    private const string Array = "%%MatrixMarket matrix array real general\n";

    private BoxProblemFiles Quadratic => new() { Quadratic = Save(General + "2 2 2\n1 1 2\n2 2 4\n", "Q.mtx") };

    [Fact]
    public void NumbersStandForEveryComponentAndMissingBoundsAreInfinite()
    {
        var problem = (Quadratic with { Linear = "-1", Upper = Save("3,7\n") }).Read();

        Assert.Equal([double.NegativeInfinity, double.NegativeInfinity], problem.Lower);
        Assert.Equal([3, 7], problem.Upper);
        Assert.Equal([0, 0], problem.Start);
        Assert.Equal(1 + 8 - 3, problem.Objective.Evaluate([1, 2], new double[2]));
    }

    [Fact]
    public void ReadsALeastSquaresProblem()
    {
        var problem =
            new BoxProblemFiles { Matrix = Save(General + "2 1 2\n1 1 1\n2 1 2\n", "A.mtx"), Rhs = Save("1\n5\n") }.Read();

        Assert.Equal(4.5, problem.Objective.Evaluate([1], new double[1]));
    }

    [Theory]
    [InlineData(Array + "% c\n3 1\n1\n2\n3\n", "has 3 values", 3)]
    [InlineData("1\n2\n3\n4\n", "has more than 2 values", 3)]
    [InlineData("1\n", "has 1 values", 1)]
    [InlineData(Array + "2 1\n1\ninf\n", "must be finite", 4)]
    public void AVectorThatDoesNotFitIsRefused(string text, string cause, int line) =>
        Assert.Equal(In("c"), Refused(() => (Quadratic with { Linear = Save(text, "c") }).Read(), cause, line).FilePath);

    [Fact]
    public void ANonSymmetricQuadraticNamesTheEntry() => Refused(
        () => new BoxProblemFiles { Quadratic = Save(General + "2 2 3\n1 1 1\n% note\n2 1 0.5\n2 2 1\n") }.Read(),
        "Q is not symmetric: entry (2, 1) is 0.5 but entry (1, 2) is 0",
        line: 5);

    [Fact]
    public void ANearlySymmetricQuadraticIsAveragedOnRequest()
    {
        const string Distance = "differ by up to 0.5, at (1, 2), which is 0.0625 times the largest entry";
        var files = new BoxProblemFiles { Quadratic = Save("8,1,0,0.25\n1.5,4,0,0\n0,0,0,0\n0,0,0,2\n") };

        Refused(() => files.Read(), $"{Distance}; give --symmetrize", line: 1);
        Assert.Equal(
            [8, 1.25, 0, 0.125, 1.25, 4, 0, 0, 0, 0, 0, 0, 0.125, 0, 0, 2],
            Dense((files with { Symmetrize = true }).Read(Warnings.Add).Matrix));
        Assert.Contains(Distance, Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("2,0\n1,2\n", "lower")]
    [InlineData(General + "2 2 4\n1 1 2\n1 2 1\n2 1 0\n2 2 2\n", "upper")]
    public void OneTriangleIsNotHalvedInSilence(string text, string triangle)
    {
        var files = new BoxProblemFiles { Quadratic = Save(text) };

        Refused(() => files.Read(), $"only the {triangle} triangle, which --symmetrize would halve");
        Assert.Equal([2, 0.5, 0.5, 2], Dense((files with { Symmetrize = true }).Read(Warnings.Add).Matrix));
        AssertWarned($"only the {triangle} triangle, so every entry off the diagonal was halved");
    }

    [Fact]
    public void CrossedBoundsNameBothLines()
    {
        var files = Quadratic with { Lower = Save(Array + "2 1\n0\n5\n", "l"), Upper = Save("upper\n1\n4\n", "u") };

        Refused(() => files.Read(), $"variable 2 are crossed: lower 5 is above upper 4 ({In("u")}, line 3)", line: 4);
    }

    [Theory]
    [InlineData("nan", "is NaN")]
    [InlineData("inf", "leaves it no value")]
    [InlineData("1,000", "ambiguous")]
    public void AFaultyNumberIsRefused(string lower, string cause) =>
        Refused(() => (Quadratic with { Lower = lower }).Read(), cause);
}
