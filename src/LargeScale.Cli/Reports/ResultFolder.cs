using System.Text.Json;
using LargeScale.Cli.Hosting;
using LargeScale.Formats;
using LargeScale.Traffic;

namespace LargeScale.Cli.Reports;

/// <summary>
/// The folder of an assignment's results. Its summary lists the files of the run, so that the next run in the same folder can
/// tell leftovers from the user's own files.
/// </summary>
internal sealed class ResultFolder
{
    private const string SummaryName = "summary.json";
    private const string ReportName = "report.html";

    private readonly Scenario _scenario;
    private readonly string _path;
    private readonly List<string> _names = [];
    private List<string> _earlierNames = [];

    public ResultFolder(Scenario scenario, string path)
    {
        (_scenario, _path) = (scenario, path);
        OutputFiles.CheckFolder(path);
    }

    public string In(string name) => Path.Combine(_path, name);

    /// <summary>Settles which files will be written, and throws unless that can be done without harm.</summary>
    public void Plan(LoadedScenario loaded)
    {
        _names.AddRange(loaded.OutputFileNames);
        _names.AddRange(_scenario.Outputs.Report ? [ReportName, SummaryName] : [SummaryName]);
        if (Directory.Exists(_path))
        {
            OutputGuard.Check(_names.Select(In), _scenario.InputFiles);
            _earlierNames = File.Exists(In(SummaryName)) ? ReadFileList() : [];
        }
    }

    public void Write(LoadedScenario loaded, AssignmentResult result, Summary summary, Page? report)
    {
        using var files = new OutputFiles();
        loaded.WriteResults(files, _path, result);
        if (report is not null)
        {
            PageWriter.Write(files.Create(In(ReportName)), report);
        }

        summary.Add("files", _names).WriteJson(files.Create(In(SummaryName)));
        files.Commit();
    }

    /// <summary>Renames the last run's other files, so that none is lost or taken for this run's. Inputs stay.</summary>
    public void SetAsideLeftovers(Host host)
    {
        foreach (var name in _earlierNames.Where(name => !_names.Contains(name) && File.Exists(In(name)) && !IsInput(In(name))))
        {
            File.Move(In(name), In(name + ".old"), overwrite: true);
            host.Error.WriteLine($"{In(name)} was from an earlier run, and is now {name}.old.");
        }
    }

    private bool IsInput(string path) =>
        _scenario.InputFiles.Append(_scenario.WarmStart).Any(input => input is not null && OutputGuard.IsSameFile(input, path));

    private List<string> ReadFileList()
    {
        try
        {
            var names = JsonElement.Parse(File.ReadAllBytes(In(SummaryName))).GetProperty("files").EnumerateArray();
            return [.. names.Select(name => name.ToString()).Where(name => name == Path.GetFileName(name))];
        }
        catch (Exception foreign) when (foreign is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return [];
        }
    }
}
