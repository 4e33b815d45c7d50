namespace LargeScale.Tests.Standard;

/// <summary>Problems from the literature, solved with default options and gradients only.</summary>
public class StandardProblemTests
{
    public static TheoryData<string> Names => [.. StandardProblem.All.Select(problem => problem.Name)];

    private static StandardProblem Find(string name) => StandardProblem.All.Single(problem => problem.Name == name);

    [Theory]
    [MemberData(nameof(Names))]
    public void TheOptimumIsReached(string name)
    {
        StandardProblem problem = Find(name);
        double[] x = [.. problem.Start];
        ValueAndGradient fenced =
            problem.Dimension > 100 ? problem.Function : Functions.Fenced(problem.Function, problem.Lower, problem.Upper);
        SolveResult result = BoxSolver.Minimize(fenced, problem.Lower, problem.Upper, x);
        Assert.True(result.Converged, result.ToString());
        Assert.InRange(result.Evaluations, 1, 1000);
        if (problem.Optima.Length > 0)
        {
            Assert.True(problem.IsOptimum(result.Value), result.ToString());
        }
        else
        {
            Assert.InRange(problem.Violation(x), 0, 1e-7 * problem.Violation(problem.FeasibleStart()));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void TheGradientBelongsToTheFunction(string name)
    {
        StandardProblem problem = Find(name);
        double[] x = [.. problem.Start.Select((value, i) => (0.9 * value) + (0.01 * Math.Sin(i + 1)))];
        DerivativeReport report = DerivativeChecker.CheckGradient(problem.Function, problem.Lower, problem.Upper, x);
        Assert.True(report.IsCorrect, report.Message);
    }

    [Theory]
    [InlineData("HS5")]
    [InlineData("HS38")]
    [InlineData("HS110")]
    [InlineData("Brown and Dennis")]
    [InlineData("Kowalik and Osborne")]
    [InlineData("Osborne 1")]
    public void ValuesAloneSuffice(string name)
    {
        StandardProblem problem = Find(name);
        ValueOnly function = Functions.WithoutGradient(Functions.Fenced(problem.Function, problem.Lower, problem.Upper));
        SolveResult result = BoxSolver.Minimize(function, problem.Lower, problem.Upper, problem.FeasibleStart());
        Assert.True(result.Converged, result.ToString());
        Assert.Contains(problem.Optima, optimum => Math.Abs(result.Value - optimum) <= (1e-5 * Math.Abs(optimum)) + 1e-12);
    }
}
