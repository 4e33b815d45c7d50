using System.Diagnostics;
using System.Runtime.InteropServices;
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
                objective, CreateVector.Dense(problem.Lower), CreateVector.Dense(problem.Upper), CreateVector.Dense(problem.FeasibleStart()));
        }
        catch (Exception end) when (end is OperationCanceledException or OptimizationException or ArgumentException or ArithmeticException)
        {
            // Math.NET throws when it gives up. The referee knows how far it got.
        }
    }
}

/// <summary>SciPy's L-BFGS-B in a child process that calls back for each evaluation, so that no problem is defined twice.</summary>
internal sealed class SciPy : IDisposable
{
    private readonly Process _driver;

    public SciPy(ProcessStartInfo command)
    {
        command.RedirectStandardInput = command.RedirectStandardOutput = true;
        _driver = Process.Start(command) ?? throw new InvalidOperationException("Python did not start.");
    }

    /// <summary>lbfgsb.py describes the exchange.</summary>
    public void Solve(Referee referee)
    {
        StandardProblem problem = referee.Problem;
        double[] x = problem.FeasibleStart(), gradient = new double[x.Length], isAsking = [0];
        Send([x.Length], problem.Lower, problem.Upper, x);
        for (Receive(isAsking); isAsking[0] != 0; Receive(isAsking))
        {
            Receive(x);
            double value = referee.Evaluate(x, gradient);
            Send([referee.IsOver ? 1 : 0, value], gradient);
        }
    }

    public void Dispose()
    {
        _driver.StandardInput.Close();
        _driver.WaitForExit();
        _driver.Dispose();
    }

    private void Send(params ReadOnlySpan<double[]> parts)
    {
        foreach (double[] part in parts)
        {
            _driver.StandardInput.BaseStream.Write(MemoryMarshal.AsBytes(part.AsSpan()));
        }

        _driver.StandardInput.BaseStream.Flush();
    }

    private void Receive(Span<double> values) => _driver.StandardOutput.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values));
}
