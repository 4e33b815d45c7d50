using System.CommandLine;
using LargeScale.Cli.Hosting;
using LargeScale.Cli.Options;
using LargeScale.Cli.Reports;
using LargeScale.Cli.Solving;
using LargeScale.Formats;

namespace LargeScale.Cli.Commands;

internal sealed class SolveCommand : SolverCommand
{
    private const double DefaultTolerance = 1e-6;

    private readonly ProblemFlags _problem = new();
    private readonly MethodFlags _method = new();

    private readonly NumberOption _tolerance = new(
        "--tolerance", "T", "Converged when the projected gradient's norm is at most T times its norm at zero. [default: 1e-6]");

    private readonly TextOption _out = new("--out", "FILE", "Write x, with a column for each right-hand side.");
    private readonly TextOption _multipliers = new("--multipliers", "FILE", "Write the bounds' multipliers, like x.");

    private readonly ChoiceOption<VectorFormat> _outFormat = new(
        "--out-format", "The format of x and the multipliers; Matrix Market by default.");

    private readonly TextOption _report = new("--report", "FILE", "Write an HTML page with the convergence plot.");

    public SolveCommand()
        : base("solve", "Minimise a sparse quadratic, a sum of squares or a regression loss within bounds.")
    {
        AddOptions([.. _problem.All, _tolerance, _out, _multipliers, _outFormat, _report]);
        AddSharedOptions();
        AddOptions(_method.All);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "largescale solve --quadratic data/torsion/Q.mtx --linear data/torsion/c.mtx --upper data/torsion/u.mtx --out x.mtx",
        "largescale solve --quadratic data/torsion/Q.mtx --linear -1 --lower 0 --upper 20 --report convergence.html",
        "largescale solve --matrix data/torsion/Q.mtx --rhs data/torsion/u.mtx --lower 0 --upper 5 --tolerance 1e-10 --json",
        "largescale solve --matrix data/torsion/Q.mtx --rhs data/torsion/u.mtx --loss huber --ridge 0.1 --l1 0.01 --intercept",
        "largescale solve --quadratic data/torsion/Q.mtx --linear -1 --upper 20 --out x.npy --multipliers z.npy --out-format npy",
    ];

    protected override (Summary Summary, bool Converged) Solve(ParseResult arguments, Host host)
    {
        var inputs = _problem.FilesIn(arguments);
        var outputs = new SolveOutputs(
            _out.ValueIn(arguments), _multipliers.ValueIn(arguments), _report.ValueIn(arguments), _outFormat.ValueIn(arguments));
        outputs.Check(inputs, host);

        var problem = inputs.Read(host.Warn);
        var log = new ProgressLog("residual", _tolerance.ValueIn(arguments) ?? DefaultTolerance, problem.RightHandSides);
        var options = OptionsOf(arguments);
        var cancellation = host.Interruption.Defer();
        var run = log.Follow(host, record => SolveRun.Of(problem, options, outputs.NeedMultipliers, record, cancellation));
        foreach (var warning in run.Warnings)
        {
            host.Warn(warning);
        }

        outputs.Write(run, () => SolvePage.Build(inputs.Quadratic ?? inputs.Matrix!, problem, run, log));
        return (SolveSummary.Of(run), run.Converged);
    }

    private SolverOptions OptionsOf(ParseResult arguments) => _method.OptionsIn(arguments) with
    {
        Tolerance = _tolerance.ValueIn(arguments),
        MaxIterations = MaxIterations(arguments) ?? new SolverOptions().MaxIterations,
        TimeLimit = TimeLimit(arguments),
    };
}
