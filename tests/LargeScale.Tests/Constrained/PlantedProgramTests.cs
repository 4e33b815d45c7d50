using LargeScale.Constrained;

namespace LargeScale.Tests.Constrained;

public class PlantedProgramTests
{
    public static TheoryData<Form> Forms => [.. Enum.GetValues<Form>()];

    /// <summary>Every tenth program is too large for its Hessian to be formed at once.</summary>
    private static PlantedProgram Planted(int seed, Form form) =>
        new(seed, form == Form.Values ? 2 + (seed % 10) : seed % 10 == 0 ? 150 + seed : 2 + (seed % 40), form);

    [Theory]
    [MemberData(nameof(Forms))]
    public void ThePlantedSolutionIsFoundAndItsMultipliersProveIt(Form form) => Assert.All(Enumerable.Range(0, 60), seed =>
    {
        PlantedProgram program = Planted(seed, form);
        double[] x = [.. program.Start];
        ConstrainedResult result = program.Solve(x);

        Assert.True(result.Converged, $"{seed}: {result}");
        Assert.InRange(program.Error(x), 0, 1e-3);
        AssertOptimal(program, x, result);
    });

    [Theory]
    [MemberData(nameof(Forms))]
    public void APlantedConflictIsCalledInfeasible(Form form) => Assert.All(Enumerable.Range(0, 60), seed =>
    {
        PlantedProgram program = Planted(seed, form);
        Assert.Equal(
            SolveStatus.Infeasible, program.Solve([.. program.Start], program.Conflicting(seed % 2 == 0 ? 1 : 1e-3)).Status);
    });

    [Fact]
    public void IteratesStayFeasibleAndDescendOnceOneIsFeasible() => Assert.All(Enumerable.Range(1, 30), seed =>
    {
        PlantedProgram program = Planted(seed, Form.Matrix);
        List<(double Violation, double Value)> steps = [];
        program.Solve([.. program.Start], options: new SolverOptions
        {
            Progress = step =>
            {
                steps.Add((Violation(program, step.X.ToArray()), step.Value));
                return true;
            },
        });

        var feasible = steps.SkipWhile(step => step.Violation > 1e-7).ToList();
        Assert.NotEmpty(feasible);
        Assert.All(feasible, step => Assert.InRange(step.Violation, 0, 1e-6));
        Assert.All(feasible.Zip(feasible.Skip(1)), pair => Assert.True(pair.Second.Value <= pair.First.Value * (1 + 1e-5)));
    });

    [Theory]
    [InlineData(Form.Quadratic)]
    [InlineData(Form.Gradient)]
    public void EveryThreadCountGivesTheSameBits(Form form)
    {
        double[] Solve(int threads)
        {
            var program = new PlantedProgram(7, form == Form.Quadratic ? 3000 : 1000, form);
            double[] x = [.. program.Start];
            ConstrainedResult result = program.Solve(x, options: new SolverOptions { Threads = threads, MaxIterations = 5 });
            return [.. x, .. result.RowMultipliers.Span, .. result.Multipliers.Span];
        }

        Assert.Equal(Solve(1), Solve(3));
    }

    [Theory]
    [InlineData(Form.Quadratic)]
    [InlineData(Form.Gradient)]
    [InlineData(Form.Values)]
    public void EachLimitEndsTheSolveAtAPointOfTheBoxWithItsValue(Form form)
    {
        var program = new PlantedProgram(3, 30, form);
        void AssertEnds(SolveStatus status, SolverOptions options, bool isCancelled = false)
        {
            double[] x = [.. program.Start];
            ConstrainedResult result = program.Solve(x, options: options, cancellation: new CancellationToken(isCancelled));
            Assert.Equal(status, result.Status);
            Assert.InRange(result.Iterations, 0, 2);
            Assert.InRange(result.Evaluations, 1, options.MaxEvaluations);
            Assert.Equal(program.Evaluate(x, new double[x.Length]), result.Value);
            Assert.All(x.Index(), entry => Assert.InRange(entry.Item, program.Lower[entry.Index], program.Upper[entry.Index]));
        }

        AssertEnds(SolveStatus.IterationLimit, new() { MaxIterations = 0 });
        AssertEnds(SolveStatus.IterationLimit, new() { MaxIterations = 2 });
        AssertEnds(SolveStatus.EvaluationLimit, new() { MaxEvaluations = 3 });
        AssertEnds(SolveStatus.TimeLimit, new() { TimeLimit = TimeSpan.Zero });
        AssertEnds(SolveStatus.StoppedByCallback, new() { Progress = step => step.Iteration < 2 });
        AssertEnds(SolveStatus.Cancelled, new(), isCancelled: true);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheLeastViolationTellsAConflictFromNone(bool isInfeasible) =>
        Assert.All(Enumerable.Range(1, 20), seed =>
    {
        PlantedProgram program = Planted(seed, Form.Linear);
        var budget = new Problems.Budget();
        budget.Begin(new SolverOptions(), default);
        Assert.Equal(isInfeasible,
            LeastViolation.ProvesInfeasible(
                isInfeasible ? program.Conflicting(1e-3) : program.Rows, new(program.Lower, program.Upper), budget));
    });

    private static double Violation(PlantedProgram program, double[] x)
    {
        double[] values = new double[program.A.Rows];
        program.A.Multiply(x, values);
        return values.Select((value, i) =>
            Math.Max(0, Math.Max(program.RowLower[i] - value, value - program.RowUpper[i])) / (1 + Math.Abs(value))).Max();
    }

    private static void AssertOptimal(PlantedProgram program, double[] x, ConstrainedResult result)
    {
        double[] g = new double[x.Length], pull = new double[x.Length], values = new double[program.A.Rows];
        double[] y = result.RowMultipliers.ToArray(), z = result.Multipliers.ToArray();
        double value = program.Evaluate(x, g);
        program.A.Transpose().Multiply(y, pull);
        program.A.Multiply(x, values);
        static double Slackness(double[] multipliers, double[] at, double[] lower, double[] upper) =>
            multipliers.Select((m, i) => m == 0 ? 0 : Math.Abs(m * (at[i] - (m > 0 ? lower[i] : upper[i])))).Sum();

        Assert.InRange(Violation(program, x), 0, 1e-6);

        // Differences cannot find the slope of a fixed variable.
        double gap = Slackness(y, values, program.RowLower, program.RowUpper) + Slackness(z, x, program.Lower, program.Upper)
            + x.Select((at, j) => program.Lower[j] == program.Upper[j] && program.Form == Form.Values ? 0
                : Math.Abs((g[j] - pull[j] - z[j]) * at)).Sum();
        Assert.InRange(gap, 0, 2e-6 * value);
    }
}
