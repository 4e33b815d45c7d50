using System.Text;

namespace LargeScale.Formats.Tests;

public sealed class LibSvmTests : FileTest
{
    private const string NoZero = "1 1:2 3:4\n-1 2:5\n";

    [Theory]
    [InlineData("+1 1:2 3:4\n-1 2:5\n")]
    [InlineData("1 0:2 2:4\n-1 1:5\n")]
    [InlineData("# note\n1 qid:7 1:2 3:4 # 9:9\n\n-1.0\tqid:7\t2:5e0 \r\n")]
    [InlineData("1 3:4 1:0.5 1:1.5\n-1 2:5\n")]
    public void TheLabelsAreTheRightHandSide(string text) =>
        Assert.All([Save(text), Save(Gzip(Encoding.UTF8.GetBytes(text)), "packed")], path =>
        {
            var problem = new BoxProblemFiles { Matrix = path }.Read();

            Assert.Equal([2, 0, 4, 0, 5, 0], Dense(problem.Matrix));
            Assert.Equal((25 + 36) / 2.0, problem.Objective.Evaluate([1, 1, 1], new double[3]));
        });

    [Fact]
    public void AGivenRightHandSideReplacesTheLabels() => Assert.Equal(
        9, new BoxProblemFiles { Matrix = Save(NoZero), Rhs = "3" }.Read().Objective.Evaluate([0, 0, 0], new double[3]));

    [Fact]
    public void ALabelAloneIsAnEmptyRow() => Assert.Equal([0, 7, 0], Dense(MatrixFiles.ReadMatrix(Save("1\n2 1:7\n3\n"))));

    [Theory]
    [InlineData(NoZero, null, null, null, 3, "--index-base and --columns")]
    [InlineData(NoZero, 0, null, null, 4, "with --columns")]
    [InlineData(NoZero, null, 5, null, 5, "with --index-base")]
    [InlineData(NoZero, null, 3, null, 3, null)]
    [InlineData(NoZero, 1, 5, null, 5, null)]
    [InlineData(NoZero, null, null, "0\n0\n0\n", 3, null)]
    [InlineData(NoZero, 1, null, "0\n0\n0\n0\n0\n", 5, "2 empty columns")]
    [InlineData("# Column indices are zero-based\n" + NoZero, null, null, "0\n0\n0\n0\n", 4, null)]
    [InlineData("1 0:1 1:1\n", null, null, "3,7\n", 2, null)]
    public void WhatNothingSettlesIsWarnedOf(
        string text, int? indexBase, int? stated, string? lower, int columns, string? warning)
    {
        var files = new BoxProblemFiles
        {
            Matrix = Save(text),
            Lower = lower is null ? null : Save(lower, "l"),
            MatrixOptions = new() { IndexBase = indexBase, Columns = stated },
        };

        Assert.Equal(columns, files.Read(Warnings.Add).Matrix.Columns);
        Assert.Equal(warning is null ? 0 : 1, Warnings.Count);
        Assert.All(Warnings, given => Assert.Contains(warning!, given));
    }

    [Theory]
    [InlineData("1 2:nan", "'nan' is not a number")]
    [InlineData("1 2:inf", "must be finite")]
    [InlineData("1 2:", "the value is empty")]
    [InlineData("1 2: 3", "the value is empty")]
    [InlineData("1 2", "expected index:value")]
    [InlineData("1 2:3:4", "not a number")]
    [InlineData("1 -2:3", "must not be negative")]
    [InlineData("1 2.5:3", "whole number")]
    [InlineData("1 4294967297:3", "above the limit")]
    [InlineData("1 10:3", "column index 10 is out of range")]
    [InlineData("1 0:3", "give --index-base 0")]
    [InlineData("2:3", "not with a label")]
    [InlineData("1,2 2:3", "one label")]
    [InlineData("cat 2:3", "not a number")]
    [InlineData("#N/A 2:3", "not a number")]
    [InlineData("1 qid:x 2:3", "not a number")]
    public void AFaultHasItsLineInASmallFileAndDeepInALargeOne(string row, string cause) => Assert.All([2, 30_000], line =>
    {
        var rows = Enumerable.Range(1, 2 * line).Select(at => at == line ? row : at % 7 == 0 ? "# note" : "1 1:0.5 9:2");
        var path = Save(string.Join('\n', rows) + '\n');

        Refused(() => MatrixFiles.ReadMatrix(path, new() { IndexBase = 1, Columns = 9 }), cause, line);
    });

    [Fact]
    public void AHugeIndexIsRefused() =>
        Refused(() => MatrixFiles.ReadMatrix(Save("1 1:1\n1 1999999999:1\n")), "for only 2 entries", line: 2);

    [Fact]
    public void ReadsThePublicAdultData()
    {
        var problem = new BoxProblemFiles { Matrix = TestPaths.InPublicData("libsvm/a9a.gz") }.Read();

        Assert.Equal((32561, 123, 451592), (problem.Matrix.Rows, problem.Matrix.Columns, problem.Matrix.NonZeros));
        Assert.Equal(32561 / 2.0, problem.Objective.Evaluate(new double[123], new double[123]));
    }
}
