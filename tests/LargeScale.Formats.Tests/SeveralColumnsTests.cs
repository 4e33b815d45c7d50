namespace LargeScale.Formats.Tests;

public sealed class SeveralColumnsTests : FileTest
{
    private const string Banner = "%%MatrixMarket matrix ";

    private BoxProblemFiles Identity => new() { Quadratic = Save(Banner + "coordinate pattern general\n2 2 2\n1 1\n2 2\n", "Q") };

    [Theory]
    [InlineData(Banner + "array real general\n2 2\n5\n7\n7\n0.5\n")]
    [InlineData(Banner + "array real symmetric\n2 2\n5\n7\n0.5\n")]
    [InlineData(Banner + "coordinate real general\n2 2 4\n2 2 0.5\n1 2 7\n2 1 7\n1 1 5\n")]
    [InlineData("5,7\n7,0.5\n")]
    [InlineData("5 7\n7 0.5\n")]
    [InlineData("dry;wet\n5;7\n7;0,5\n")]
    [InlineData("0,1\n5,7\n7,0.5\n")]
    [InlineData(",0,1\n0,5,7\n1,7,0.5\n")]
    [InlineData("id,dry,wet\n1,5,7\n2,7,0.5\n")]
    public void EachColumnMakesAnObjective(string text)
    {
        Assert.Equal([[5, 7], [7, 0.5]], LinearTerms(text));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(Banner + "array real general\n1 2\n5.5\n7.5\n", null)]
    [InlineData("5.5,7.5\n", null)]
    [InlineData(",0\n0,5.5\n1,7.5\n", null)]
    [InlineData("value,index\n5.5,1\n7.5,2\n", null)]
    [InlineData("1 5.5\n2 7.5\n", "read as row numbers")]
    [InlineData(",y\n17,5.5\n4,7.5\n", "taken in the file's order")]
    [InlineData("5,5\n7,5\n", "add a header that names both")]
    public void WhatCanBeOneVectorIsOne(string text, string? warning)
    {
        Assert.Equal([[5.5, 7.5]], LinearTerms(text));
        Assert.Equal(warning is null ? 0 : 1, Warnings.Count);
        Assert.All(Warnings, given => Assert.Contains(warning!, given));
    }

    [Fact]
    public void TheStartHasOneColumnOrOneForEach()
    {
        var files = Identity with { Linear = Save("5 7\n7 9\n", "c") };

        Assert.Equal([3, 4], (files with { Start = Save("3\n4\n") }).Read().CreateStart(1));
        Assert.Equal([8, 6], (files with { Start = Save("a,b\n0,8\n1,6\n") }).Read().CreateStart(1));
        Refused(() => (files with { Start = Save("3 3 3\n4 4 4\n") }).Read(), "the start has 3 columns");
        Refused(() => (files with { Lower = Save("3 3\n5 5\n") }).Read(), "expected a vector");
    }

    [Fact]
    public void NoColumnIsDroppedInSilence()
    {
        var problem = (Identity with { Linear = Save("5 7\n7 9\n") }).Read();

        Assert.Throws<InvalidOperationException>(() => problem.Objective);
        Assert.Throws<ArgumentOutOfRangeException>(() => problem.CreateStart(2));
    }

    [Theory]
    [InlineData(Banner + "array real general\n3 2\n1\n2\n3\n4\n5\n6\n", "3 values in each of 2 columns", 2)]
    [InlineData("5 7\n7 9\n4 4\n", "has 3 values", 3)]
    [InlineData("a,b\nabout 1,2\n5,7\n7,9\n", "'about 1' is not a number", 2)]
    [InlineData("5 7\n7\n", "has 1 values, but the first has 2", 2)]
    [InlineData(Banner + "coordinate real general\n2 19999999 0\n", "columns are too many", 2)]
    public void ColumnsThatDoNotFitAreRefused(string text, string cause, int line) =>
        Refused(() => LinearTerms(text), cause, line);

    private double[][] LinearTerms(string text)
    {
        var problem = (Identity with { Linear = Save(text) }).Read(Warnings.Add);
        return [.. Enumerable.Range(0, problem.RightHandSides).Select(column =>
        {
            var gradient = new double[2];
            problem.CreateObjective(column).Evaluate([0, 0], gradient);
            return gradient;
        })];
    }
}
