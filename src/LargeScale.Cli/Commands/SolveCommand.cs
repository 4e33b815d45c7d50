using System.CommandLine;
using LargeScale.Cli.Hosting;
using LargeScale.Cli.Options;
using LargeScale.Cli.Reports;
using LargeScale.Formats;

namespace LargeScale.Cli.Commands;

internal sealed class SolveCommand : SolverCommand
{
    private const double DefaultTolerance = 1e-6;

    private readonly TextOption _quadratic = new("--quadratic", "FILE", "The symmetric matrix Q of min x'Qx/2 + c'x.");
    private readonly TextOption _linear = new("--linear", "FILE|NUMBER", "The vector c.");
    private readonly TextOption _matrix = new("--matrix", "FILE", "The matrix A of min |Ax - b|^2 / 2.");
    private readonly TextOption _rhs = new("--rhs", "FILE|NUMBER", "The vector b.");
    private readonly TextOption _lower = new("--lower", "FILE|NUMBER", "Lower bounds. [default: -inf]");
    private readonly TextOption _upper = new("--upper", "FILE|NUMBER", "Upper bounds. [default: inf]");
    private readonly TextOption _start = new("--start", "FILE|NUMBER", "The first point. [default: 0]");

    private readonly NumberOption _tolerance = new(
        "--tolerance", "T", "Converged when the projected gradient's norm is at most T times its norm at zero. [default: 1e-6]");

    private readonly TextOption _out = new("--out", "FILE", "Write x, in Matrix Market format.");
    private readonly TextOption _report = new("--report", "FILE", "Write an HTML page with the convergence plot.");
    private readonly ChoiceOption<Framework> _framework = new("--framework", "Whether to take restricted steps.");
    private readonly ChoiceOption<StepMethod> _relaxingStep = new("--relaxing-step", "The direction of steps off a face.");
    private readonly ChoiceOption<StepMethod> _restrictedStep = new("--restricted-step", "The direction of steps on a face.");
    private readonly ChoiceOption<LineSearch> _lineSearch = new("--line-search", "Which points are acceptable.");
    private readonly ChoiceOption<RelaxationRule> _relaxationRule = new("--relaxation-rule", "When restricted steps end.");
    private readonly ChoiceOption<DroppingRule> _droppingRule = new("--dropping-rule", "Which bounds a relaxing step may leave.");

    public SolveCommand()
        : base("solve", "Minimise a sparse quadratic or a sum of squares within bounds.")
    {
        AddOptions(_quadratic, _linear, _matrix, _rhs, _lower, _upper, _start, _tolerance, _out, _report);
        AddSharedOptions();
        AddOptions(_framework, _relaxingStep, _restrictedStep, _lineSearch, _relaxationRule, _droppingRule);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "largescale solve --quadratic data/torsion/Q.mtx --linear data/torsion/c.mtx --upper data/torsion/u.mtx --out x.mtx",
        "largescale solve --quadratic data/torsion/Q.mtx --linear -1 --lower 0 --upper 20 --report convergence.html",
        "largescale solve --matrix data/torsion/Q.mtx --rhs data/torsion/u.mtx --lower 0 --upper 5 --tolerance 1e-10 --json",
    ];

    protected override (Summary Summary, bool Converged) Solve(ParseResult arguments, Host host)
    {
        var inputs = InputsOf(arguments);
        var (solution, report) = (_out.ValueIn(arguments), _report.ValueIn(arguments));
        CheckOutputs(solution, report, inputs);

        var problem = inputs.Read(host.Warn);
        var log = new ProgressLog("residual", _tolerance.ValueIn(arguments) ?? DefaultTolerance);
        var cancellation = host.Interruption.Defer();
        var x = problem.Start;
        var result = log.Follow(host, record => BoxSolver.Minimize(
            problem.Objective, problem.Lower, problem.Upper, x, OptionsOf(arguments, log, record), cancellation));

        using var files = new OutputFiles();
        if (solution is not null)
        {
            MatrixMarket.Write(files.Create(solution), x);
        }

        if (report is not null)
        {
            PageWriter.Write(files.Create(report), SolvePage.Build(inputs.Quadratic ?? inputs.Matrix!, problem, x, result, log));
        }

        files.Commit();
        return (Summarise(result, x.Length), result.Converged);
    }

    private BoxProblemFiles InputsOf(ParseResult arguments)
    {
        var inputs = new BoxProblemFiles
        {
            Quadratic = _quadratic.ValueIn(arguments),
            Linear = _linear.ValueIn(arguments),
            Matrix = _matrix.ValueIn(arguments),
            Rhs = _rhs.ValueIn(arguments),
            Lower = _lower.ValueIn(arguments),
            Upper = _upper.ValueIn(arguments),
            Start = _start.ValueIn(arguments),
        };
        return (inputs.Quadratic, inputs.Linear, inputs.Matrix, inputs.Rhs)
            is (not null, _, null, null) or (null, null, not null, not null)
            ? inputs
            : throw new UsageException("Give either --quadratic and --linear, or --matrix and --rhs.");
    }

    // The solution may replace the start: that is how a stopped solve is taken up again.
    private static void CheckOutputs(string? solution, string? report, BoxProblemFiles inputs)
    {
        string?[] problem = [inputs.Quadratic, inputs.Linear, inputs.Matrix, inputs.Rhs, inputs.Lower, inputs.Upper];
        OutputGuard.Check([solution, report], problem);
        OutputGuard.Check([report], [inputs.Start]);
    }

    private SolverOptions OptionsOf(ParseResult arguments, ProgressLog log, Action<Step> record) => new()
    {
        Tolerance = log.Target,
        MaxIterations = MaxIterations(arguments) ?? new SolverOptions().MaxIterations,
        TimeLimit = TimeLimit(arguments),
        Framework = _framework.ValueIn(arguments) ?? default,
        RelaxingStep = _relaxingStep.ValueIn(arguments) ?? default,
        RestrictedStep = _restrictedStep.ValueIn(arguments) ?? default,
        LineSearch = _lineSearch.ValueIn(arguments) ?? default,
        RelaxationRule = _relaxationRule.ValueIn(arguments) ?? default,
        DroppingRule = _droppingRule.ValueIn(arguments) ?? default,
        Progress = progress =>
        {
            record(new Step(progress.Iteration, progress.Value, progress.Residual, progress.Elapsed));
            return true;
        },
    };

    private static Summary Summarise(SolveResult result, int variables) => Summary
        .OfSolve(result.Status, result.Converged, result.Message)
        .Add("objective", result.Value, "Objective")
        .Add("residual", result.Residual, "Residual", "0.00e+00")
        .Add("variables", variables, "Variables", "N0")
        .Add("iterations", result.Iterations, "Iterations", "N0")
        .Add("evaluations", result.Evaluations)
        .Add("hessianProducts", result.HessianProducts)
        .Add("solveSeconds", result.Elapsed.TotalSeconds, "Solve seconds", "F3");
}
