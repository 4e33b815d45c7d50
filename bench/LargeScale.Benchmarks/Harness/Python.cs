using System.ComponentModel;
using System.Diagnostics;

namespace LargeScale.Benchmarks.Harness;

/// <summary>Runs the peers' drivers on one thread, with the BLAS kernels that suit the processor.</summary>
internal sealed class Python(Settings settings)
{
    /// <exception cref="SkipException">The interpreter or the module is absent.</exception>
    public Python Require(string module)
    {
        try
        {
            ChildProcess.Run(Interpreter(["-c", $"import {module}"]), TimeSpan.FromMinutes(1));
            return this;
        }
        catch (Exception absent) when (absent is Win32Exception or WrongAnswerException)
        {
            throw new SkipException($"{settings.Python} cannot import {module}; see `--python`");
        }
    }

    /// <param name="script">Its path within this project.</param>
    /// <param name="limit">When to stop it.</param>
    /// <param name="arguments">Its arguments.</param>
    public ChildProcess Run(string script, TimeSpan limit, params IEnumerable<string> arguments) =>
        ChildProcess.Run(StartInfo(script, arguments), limit);

    public ProcessStartInfo StartInfo(string script, params IEnumerable<string> arguments) =>
        Interpreter([Path.Combine(AppContext.BaseDirectory, script), .. arguments]);

    private ProcessStartInfo Interpreter(IEnumerable<string> arguments)
    {
        var command = new ProcessStartInfo(settings.Python, arguments);
        command.Environment["OMP_NUM_THREADS"] = command.Environment["OPENBLAS_NUM_THREADS"] = "1";
        command.Environment["OMP_THREAD_LIMIT"] = command.Environment["PYTHONDONTWRITEBYTECODE"] = "1";

        // PETSc then starts no daemon and uses no network.
        command.Environment["OMPI_MCA_ess_singleton_isolated"] = "1";
        (command.Environment["OMPI_MCA_btl"], command.Environment["OMPI_MCA_pml"]) = ("self", "ob1");
        command.Environment.Remove("OPENBLAS_CORETYPE");
        command.Environment.Remove("OPENBLAS_L2_SIZE");
        return command;
    }
}
