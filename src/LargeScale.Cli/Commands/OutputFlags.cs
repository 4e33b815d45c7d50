using System.CommandLine;
using LargeScale.Cli.Hosting;
using LargeScale.Formats;

namespace LargeScale.Cli.Commands;

/// <summary>The options of <c>assign</c> that say what to write. They add to what a scenario file wants.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string?> _out = Flags.Text(
        "--out", "DIR", "Write links.csv, convergence.csv, unreachable.csv and summary.json to this folder.");

    private readonly Option<bool> _report = Flags.Switch("--report", "Also write report.html, with a map.");
    private readonly Option<bool> _geoJson = Flags.Switch("--geojson", "Also write links.geojson.");
    private readonly Choice<SkimFormat> _skims = new("--skims", "Also write cost, time, distance and toll between all zones.");
    private readonly Option<bool> _turnFlows = Flags.Switch("--turn-flows", "Also write turn_flows.csv.");
    private readonly Option<bool> _routes = Flags.Switch("--routes", "Also write routes.csv, with each route's flow.");
    private readonly Option<bool> _saveState = Flags.Switch("--save-state", "Also write state.routes, for --warm-start.");

    private readonly Option<string[]> _selectLinks = new("--select-link")
    {
        HelpName = "[NAME=]LINK,...",
        Description = "Also write the flows and trips that use any of these links, given by id or as \"from->to\". Repeatable.",
    };

    public Option[] Options => [_out, _report, _geoJson, _skims, _turnFlows, _routes, _saveState, _selectLinks];

    public ScenarioOutputs AddTo(ScenarioOutputs outputs, ParseResult arguments)
    {
        var folder = arguments.GetValue(_out) ?? outputs.Folder;
        if (folder is null && Array.Find(Options, option => arguments.GetResult(option) is { Implicit: false }) is { } homeless)
        {
            throw new UsageException($"{homeless.Name} needs --out, the folder to write to.");
        }

        return outputs with
        {
            Folder = folder,
            Report = outputs.Report || arguments.GetValue(_report),
            GeoJson = outputs.GeoJson || arguments.GetValue(_geoJson),
            Skims = _skims.ValueIn(arguments) ?? outputs.Skims,
            Turns = outputs.Turns || arguments.GetValue(_turnFlows),
            Routes = outputs.Routes || arguments.GetValue(_routes),
            SaveState = outputs.SaveState || arguments.GetValue(_saveState),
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
