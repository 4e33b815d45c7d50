using LargeScale.Tests.Standard;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace LargeScale.Benchmarks.Standard;

/// <summary>Runs each solver, with gradients only and its default method, until the referee or the solver ends it.</summary>
internal static class Contestants
{
    public static void LargeScale(Referee referee)
    {
        StandardProblem problem = referee.Problem;
        var options = new SolverOptions { Tolerance = 0, Threads = 1, Progress = _ => !referee.IsOver };
        BoxSolver.Minimize(referee.Evaluate, problem.Lower, problem.Upper, problem.FeasibleStart(), options);
    }

    public static void MathNet(Referee referee)
    {
        StandardProblem problem = referee.Problem;
        IObjectiveFunction objective = ObjectiveFunction.Gradient(x =>
        {
            double[] gradient = new double[x.Count];
            return referee.IsOver
                ? throw new OperationCanceledException()
                : (referee.Evaluate(x.ToArray(), gradient), CreateVector.Dense(gradient));
        });
        try
        {
            new BfgsBMinimizer(0, 0, 0, Referee.MostEvaluations).FindMinimum(
                objective,
                CreateVector.Dense(problem.Lower),
                CreateVector.Dense(problem.Upper),
                CreateVector.Dense(problem.FeasibleStart()));
        }
        catch (Exception end)
            when (end is OperationCanceledException or OptimizationException or ArgumentException or ArithmeticException)
        {
            // Math.NET throws when it gives up. The referee knows how far it got.
        }
    }
}
