using System.Diagnostics;
using System.Runtime.InteropServices;
using LargeScale.Benchmarks.Harness;
using LargeScale.Tests.Standard;

namespace LargeScale.Benchmarks.Standard;

/// <summary>
/// SciPy's L-BFGS-B in a child process that calls back for each evaluation, so that no problem is defined twice.
/// </summary>
internal sealed class SciPy : IDisposable
{
    private readonly Process _driver;

    private SciPy(ProcessStartInfo command)
    {
        command.RedirectStandardInput = command.RedirectStandardOutput = true;
        _driver = Process.Start(command) ?? throw new InvalidOperationException("Python did not start.");
    }

    /// <summary>Null, with a note, if SciPy is not installed.</summary>
    public static SciPy? TryStart(Bench bench)
    {
        try
        {
            return new SciPy(new Python(bench.Settings).Require("scipy").StartInfo("Standard/lbfgsb.py"));
        }
        catch (SkipException skip)
        {
            bench.Note($"SciPy is skipped: {skip.Message}.");
            return null;
        }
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
