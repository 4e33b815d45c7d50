using LargeScale.Tests.Standard;

namespace LargeScale.Tests.Endings;

/// <summary>After Converged, a second call from the answer does not lower f materially.</summary>
public class SecondCallTests
{
    private const int Seeds = 300;

    [Theory]
    [InlineData("fit", null)]
    [InlineData("fit", 1e-8)]
    [InlineData("scaled", null)]
    [InlineData("shifted", null)]
    [InlineData("shifted", 1e-6)]
    [InlineData("indefinite", null)]
    [InlineData("indefinite matrix", null)]
    public void AConvergedAnswerStands(string family, double? tolerance)
    {
        var options = new SolverOptions { Tolerance = tolerance, MaxEvaluations = 5000 };
        int converged = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            (StandardProblem problem, double negligible) = family switch
            {
                "fit" => RoughProblems.Fit(seed),
                "scaled" => RoughProblems.Scaled(seed),
                "shifted" => RoughProblems.Shifted(seed),
                _ => RoughProblems.Indefinite(seed).Rough,
            };
            IObjective objective =
                family == "indefinite matrix" ? RoughProblems.Indefinite(seed).Objective
                    : new FunctionObjective(problem.Function);
            double[] x = problem.FeasibleStart();
            SolveResult first = BoxSolver.Minimize(objective, problem.Lower, problem.Upper, x, options);
            if (first.Converged)
            {
                converged++;
                double gain = first.Value - BoxSolver.Minimize(objective, problem.Lower, problem.Upper, x).Value;
                Assert.True(
                    gain <= (1e-6 * Math.Abs(first.Value)) + negligible, $"{problem.Name} {seed}: {first} Gained {gain}.");
            }
        }

        // Saying "not converged" to everything would keep the promise too.
        Assert.InRange(converged, 0.97 * Seeds, Seeds);
    }
}
