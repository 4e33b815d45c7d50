using System.CommandLine;
using LargeScale.Cli.Hosting;
using LargeScale.Formats;

namespace LargeScale.Cli.Options;

/// <summary>The options of <c>assign</c> that say what to write. They add to what a scenario file wants.</summary>
internal sealed class OutputFlags
{
    private readonly TextOption _out = new(
        "--out", "DIR", "Write links.csv, convergence.csv, unreachable.csv and summary.json to this folder.");

    private readonly SwitchOption _report = new("--report", "Also write report.html, with a map.");
    private readonly SwitchOption _geoJson = new("--geojson", "Also write links.geojson.");
    private readonly ChoiceOption<SkimFormat> _skims = new("--skims", "Also write costs between all zones.");
    private readonly SwitchOption _turnFlows = new("--turn-flows", "Also write turn_flows.csv.");
    private readonly SwitchOption _routes = new("--routes", "Also write routes.csv, with each route's flow.");
    private readonly SwitchOption _saveState = new("--save-state", "Also write state.routes, for --warm-start.");

    private readonly Option<string[]> _selectLinks = new("--select-link")
    {
        HelpName = "[NAME=]LINK,...",
        Description = "Also write the flows and trips that use any of these links, given by id or as \"from->to\". Repeatable.",
    };

    public Option[] Options => [_out, _report, _geoJson, _skims, _turnFlows, _routes, _saveState, _selectLinks];

    public static bool WantsFiles(ScenarioOutputs outputs) =>
        outputs.SelectLinks.Count > 0 || outputs != new ScenarioOutputs { SelectLinks = outputs.SelectLinks };

    public ScenarioOutputs AddTo(ScenarioOutputs outputs, ParseResult arguments)
    {
        var folder = _out.ValueIn(arguments) ?? outputs.Folder;
        if (folder is null && Array.Find(Options, option => arguments.GetResult(option) is { Implicit: false }) is { } homeless)
        {
            throw new UsageException($"{homeless.Name} needs --out, the folder to write to.");
        }

        return outputs with
        {
            Folder = folder,
            Report = outputs.Report || _report.ValueIn(arguments),
            GeoJson = outputs.GeoJson || _geoJson.ValueIn(arguments),
            Skims = _skims.ValueIn(arguments) ?? outputs.Skims,
            TurnFlows = outputs.TurnFlows || _turnFlows.ValueIn(arguments),
            Routes = outputs.Routes || _routes.ValueIn(arguments),
            SaveState = outputs.SaveState || _saveState.ValueIn(arguments),
            SelectLinks = [.. outputs.SelectLinks, .. Array.ConvertAll(arguments.GetValue(_selectLinks) ?? [], ParseSet)],
        };
    }

    private static SelectLinkSet ParseSet(string text)
    {
        var parts = text.Split('=', 2, StringSplitOptions.TrimEntries);
        var links = parts[^1].Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return parts[0] != "" && links.Length > 0
            ? new SelectLinkSet(parts[0], links)
            : throw new UsageException($"--select-link must be like 12 or bridges=12,13; not '{text}'.");
    }
}
