using System.Text.Json;
using LargeScale.Cli.Hosting;

namespace LargeScale.Cli.Tests.Support;

/// <summary>How a run of the tool ended.</summary>
public sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>The whole of standard output as JSON. Parsing fails if there is anything else on it.</summary>
    public JsonElement Json => JsonElement.Parse(Output);

    public string? Status => Json.GetProperty("status").GetString();

    public double Number(string name) => Json.GetProperty(name).GetDouble();

    public Outcome Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}.\n{Error}\n{Output}");
        return this;
    }

    /// <summary>Checks for exit code 2 with no result, no stack trace and a message that has all the given parts.</summary>
    public void ExpectRefusal(params string[] parts)
    {
        Expect(2);
        Assert.Empty(Output);
        Assert.DoesNotContain("Exception", Error);
        Assert.All(parts, part => Assert.Contains(part, Error));
    }
}

/// <summary>A scratch folder for each test, and the tool run in this process.</summary>
public abstract class Workspace : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("largescale-cli-");

    protected static string[] Torsion =>
    [
        "solve", "--quadratic", Sample("torsion/Q.mtx"), "--linear", Sample("torsion/c.mtx"),
        "--lower", Sample("torsion/l.mtx"), "--upper", Sample("torsion/u.mtx"),
    ];

    protected static string[] City =>
        ["assign", "--network", Sample("city/city_net.tntp"), "--demand", Sample("city/city_trips.tntp")];

    /// <summary>Two parallel links with times 10 + v/100 and 15 + v/100, and 1,500 trips. The first has a toll of 1.</summary>
    protected string[] TwoRoads =>
    [
        "assign",
        "--network",
        Write("two_net.tntp", "<NUMBER OF ZONES> 3\n<END OF METADATA>\n1 2 1000 4 10 1 1 0 1 1 ;\n1 2 1500 2 15 1 1 0 0 1 ;\n"),
        "--demand",
        Write("two_trips.tntp", "<NUMBER OF ZONES> 3\n<END OF METADATA>\nOrigin 1\n2 : 1500;\n"),
    ];

    public void Dispose()
    {
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string Sample(string name) => TestPaths.InRepository($"data/{name}");

    protected static Outcome Run(params string[] arguments)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        using var interruption = new Interruption();
        var exitCode = CommandLine.Run(arguments, new Host(output, error, interruption));
        return new Outcome((int)exitCode, output.ToString(), error.ToString());
    }

    protected string In(string name) => Path.Combine(_folder.FullName, name);

    protected string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(In(name))!);
        File.WriteAllText(In(name), text);
        return In(name);
    }

    protected string Trips(params string[] rows) => Write("trips.csv", string.Join('\n', ["origin,destination,trips", .. rows]));

    protected string[] FilesIn(string folder) =>
        [.. new DirectoryInfo(In(folder)).GetFileSystemInfos().Select(file => file.Name).Order(StringComparer.Ordinal)];
}
