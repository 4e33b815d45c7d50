using System.Runtime.CompilerServices;

namespace LargeScale.Tests.Quadratics;

public class IdleSolverTests
{
    [Theory]
    [InlineData("quadratic")]
    [InlineData("delegate")]
    [InlineData("options")]
    public void AnIdleSolverKeepsNothingOfTheUsersAlive(string form)
    {
        var solver = new BoxSolver();
        WeakReference[] leftBehind = SolveAndDrop(solver, form);
        GC.Collect();
        Assert.All(leftBehind, reference => Assert.False(reference.IsAlive));
        GC.KeepAlive(solver);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference[] SolveAndDrop(BoxSolver solver, string form)
    {
        var problem = new ContactProblem("square");
        double[] x = new double[problem.Lower.Length];
        var options = new SolverOptions
        {
            MaxIterations = 3,
            Preconditioner = form == "options" ? new MultigridPreconditioner(problem.Matrix) : null,
            Progress = _ => problem.Matrix.Rows > 0,
        };
        SolveResult result = form == "delegate"
            ? solver.Solve(problem.Objective.Evaluate, problem.Lower, problem.Upper, x, options)
            : solver.Solve(problem.Objective, problem.Lower, problem.Upper, x, options);
        Assert.Equal(3, result.Iterations);
        return [new(problem.Objective), new(problem.Matrix), new(options)];
    }
}
