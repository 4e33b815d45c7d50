using System.CommandLine;
using LargeScale.Cli.Hosting;
using LargeScale.Cli.Options;
using LargeScale.Cli.Reports;
using LargeScale.Formats;
using LargeScale.Traffic;

namespace LargeScale.Cli.Commands;

internal sealed class AssignCommand : SolverCommand
{
    private readonly ScenarioFlags _scenario = new();
    private readonly OutputFlags _outputs = new();

    public AssignCommand()
        : base("assign", "Find the traffic equilibrium on a road network.")
    {
        AddOptions(_scenario.Options);
        AddOptions(_outputs.Options);
        AddSharedOptions();
    }

    public override IReadOnlyList<string> Examples =>
    [
        "largescale assign --network data/city/city_net.tntp --demand data/city/city_trips.tntp --out results --report",
        "largescale assign --scenario data/city/scenario.json --out base --save-state --skims omx",
        "largescale assign --scenario data/city/scenario.json --out growth --demand-factor 1.1 --warm-start base/state.routes",
    ];

    protected override (Summary Summary, bool Converged) Solve(ParseResult arguments, Host host)
    {
        var scenario = ScenarioOf(arguments);
        var folder = FolderOf(scenario, host);
        var loaded = scenario.Load(host.Warn);
        folder?.Plan(loaded);
        foreach (var assumption in loaded.Assumptions)
        {
            host.Error.WriteLine(assumption);
        }

        var log = new ProgressLog("gap", loaded.Options.Gap);
        var result = Assign(loaded, log, host);
        WarnOf(result, folder, host);
        if (folder is not null && !scenario.Proportional && RouteOutputsOf(scenario) is [_, ..] outputs)
        {
            host.Warn($"These results are not unique: {string.Join(", ", outputs)}. --proportional makes them so.");
        }

        var summary = AssignmentSummary.Of(result, loaded, host.Warnings);
        if (folder is not null)
        {
            if (scenario.Outputs.Skims != SkimFormat.None || scenario.Outputs.SelectLinks.Count > 0)
            {
                // Matrices are streamed through memory that the solve has finished with, and so add nothing to the peak.
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true, compacting: false);
            }

            var report = scenario.Outputs.Report ? new AssignmentPage(loaded, result) : null;
            folder.Write(loaded, result, summary, report?.Build(TitleOf(scenario), log, host.Warnings));
            folder.SetAsideLeftovers(host);
        }

        return (summary, result.Converged);
    }

    private Scenario ScenarioOf(ParseResult arguments)
    {
        var scenario = _scenario.Read(arguments);
        return scenario with
        {
            MaxIterations = MaxIterations(arguments) ?? scenario.MaxIterations,
            TimeLimit = TimeLimit(arguments) ?? scenario.TimeLimit,
            Outputs = _outputs.AddTo(scenario.Outputs, arguments),
        };
    }

    private static ResultFolder? FolderOf(Scenario scenario, Host host)
    {
        if (scenario.Outputs.Folder is null && OutputFlags.WantsFiles(scenario.Outputs))
        {
            host.Warn("The scenario asks for outputs but names no folder, so none is written. Give --out.");
        }

        return scenario.Outputs.Folder is { } path ? new ResultFolder(scenario, path) : null;
    }

    private static AssignmentResult Assign(LoadedScenario loaded, ProgressLog log, Host host)
    {
        var cancellation = host.Interruption.Defer();
        return log.Follow(host, record =>
        {
            var options = loaded.Options with
            {
                Progress = step => record(new Step(step.Iteration, step.Objective, step.RelativeGap, step.Elapsed)),
            };
            return Assignment.Solve(loaded.Network, loaded.Classes, options, cancellation);
        });
    }

    private static void WarnOf(AssignmentResult result, ResultFolder? folder, Host host)
    {
        foreach (var warning in result.Warnings)
        {
            host.Warn(warning);
        }

        if (result.UnreachablePairs.Count > 0)
        {
            host.Error.WriteLine(folder is null
                ? "With --out, the pairs that have no route are listed in unreachable.csv."
                : $"The pairs that have no route are listed in {folder.In("unreachable.csv")}.");
        }
    }

    /// <summary>The wanted results that depend on which of several equally dear routes a trip takes.</summary>
    private static string[] RouteOutputsOf(Scenario scenario) =>
    [
        .. scenario.Outputs.SelectLinks.Count > 0 ? ["select link"] : (string[])[],
        .. scenario.Outputs.TurnFlows ? ["turn flows"] : (string[])[],
        .. scenario.Outputs.Routes ? ["routes"] : (string[])[],
        .. scenario.Classes.Count > 1 ? ["flows by class"] : (string[])[],
    ];

    private static string TitleOf(Scenario scenario) =>
        Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(scenario.Network)));
}
