using LargeScale.Cli.Tests.Support;

namespace LargeScale.Cli.Tests;

public sealed class ArgumentTests : Workspace
{
    [Theory]
    [InlineData("--help", "largescale generate ")]
    [InlineData("solve --help", "largescale solve --matrix")]
    [InlineData("assign -h", "largescale assign --scenario")]
    [InlineData("compare --help", "largescale compare base")]
    [InlineData("generate --help", "largescale generate city")]
    public void HelpHasExamples(string command, string example) =>
        Assert.Contains(example, Run(command.Split(' ')).Expect(0).Output.Split("Examples:")[1]);

    [Fact]
    public void VersionIsPrinted() => Assert.Matches(@"^\d+\.\d+\.\d+", Run("--version").Expect(0).Output);

    [Fact]
    public void NoArgumentsShowTheHelpAndFail() => Run().ExpectRefusal("Usage:", "Examples:");

    [Theory]
    [InlineData("asign", "Did you mean assign?")]
    [InlineData("solve --tolerence 1", "Did you mean --tolerance?")]
    [InlineData("assign --system-optimum", "Did you mean --principle system-optimum?")]
    [InlineData("solve", "--quadratic")]
    [InlineData("solve --matrix A.mtx", "--rhs")]
    [InlineData("solve --quadratic Q.mtx --matrix A.mtx --rhs b.mtx", "either")]
    [InlineData("solve --quadratic", "--quadratic")]
    [InlineData("solve --out --jsno", "--out needs a value")]
    [InlineData("solve --tolerance -1", "--tolerance must be")]
    [InlineData("solve --tolerance nan", "--tolerance must be")]
    [InlineData("solve --tolerance 1 --tolerance 2", "--tolerance")]
    [InlineData("solve --threads 0", "--threads must be")]
    [InlineData("solve --max-iterations 2.5", "whole number")]
    [InlineData("solve --time-limit soon", "not 'soon'")]
    [InlineData("solve --line-search golden", "safeguarded")]
    [InlineData("assign --gap 0,001", "with a point")]
    [InlineData("assign --network net.tntp", "--demand")]
    [InlineData("assign --network absent_net.tntp --demand absent_trips.tntp", "absent_net.tntp")]
    [InlineData("assign --network n --demand d --report", "--out")]
    [InlineData("assign --network n --demand d --out o --skims xls", "omx")]
    [InlineData("compare one", "Required argument")]
    [InlineData("generate pyramid --out o", "torsion")]
    [InlineData("generate torsion", "--out")]
    [InlineData("generate torsion --size 2e9 --out o", "at most")]
    public void BadArgumentsAreNamed(string command, string cause) => Run(command.Split(' ')).ExpectRefusal(cause);

    [Fact]
    public void AnEmptyPathIsRefused() => Run([.. Torsion, "--out", ""]).ExpectRefusal("--out is empty");

    [Fact]
    public void HugeLimitsMeanNoLimit() => Run([.. Torsion, "--time-limit", "1e300", "--max-iterations", "1e9"]).Expect(0);
}
