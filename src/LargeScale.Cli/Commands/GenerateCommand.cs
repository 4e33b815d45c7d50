using System.CommandLine;
using LargeScale.Cli.Generators;
using LargeScale.Cli.Hosting;
using LargeScale.Cli.Options;
using LargeScale.Formats;

namespace LargeScale.Cli.Commands;

internal sealed class GenerateCommand : Subcommand
{
    // The largest sizes keep a matrix's entries below 2³¹, and a city's making to minutes.
    private const int MostVariables = 300_000_000;
    private const int MostZones = 100_000;

    private readonly Argument<string> _kind = new("kind")
    {
        Description = "Elastic-plastic torsion, a journal bearing, a membrane between obstacles or a random network, "
            + "each as Q.mtx, c.mtx, l.mtx and u.mtx; a flow problem on a grid or a random graph, as a DIMACS file; "
            + "or a city, as TNTP files with coordinates.",
    };

    private readonly CountOption _size = new(
        "--size", 1, "Variables or arcs, which a grid rounds; or a city's zones. [default: 1000000, or 400 zones]");

    private readonly CountOption _seed =
        new("--seed", 0, "Picks one of the random networks, flow problems or cities. [default: 1]");
    private readonly TextOption _out = new("--out", "DIR", "The folder to write to.");

    public GenerateCommand()
        : base("generate", "Write a sample problem of any size.")
    {
        _kind.AcceptOnlyFromAmong("torsion", "bearing", "obstacle", "network", "grid-flow", "random-flow", "city");
        _out.Required = true;
        Arguments.Add(_kind);
        AddOptions(_size, _seed, _out);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "largescale generate torsion --size 1e6 --out torsion",
        "largescale generate grid-flow --size 1e4 --out streets",
        "largescale generate city --size 400 --out region",
    ];

    public override ExitCode Run(ParseResult arguments, Host host)
    {
        var folder = _out.ValueIn(arguments)!;
        OutputFiles.CheckFolder(folder);
        var random = new Random(_seed.ValueIn(arguments) ?? 1);
        var sample = Create(arguments.GetRequiredValue(_kind), _size.ValueIn(arguments), random);

        using var files = new OutputFiles(host.Interruption.Defer());
        var command = sample.Write(files, folder).Select(word => word.Contains(' ') ? $"\"{word}\"" : word);
        files.Commit();

        host.Output.WriteLine($"Wrote {sample.Description} to {folder}. To solve:");
        host.Output.WriteLine($"  largescale {string.Join(' ', command)}");
        return ExitCode.Success;
    }

    private static ISample Create(string kind, int? size, Random random)
    {
        var (count, most) = kind == "city" ? (size ?? 400, MostZones) : (size ?? 1_000_000, MostVariables);
        return kind switch
        {
            _ when count > most => throw new UsageException($"--size can be at most {most} for {kind}."),
            "torsion" => GridProblems.Torsion(count),
            "bearing" => GridProblems.Bearing(count),
            "obstacle" => GridProblems.Obstacle(count),
            "network" => RandomNetwork.Create(count, random),
            "grid-flow" => FlowSample.Grid(count, random),
            "random-flow" => FlowSample.Scattered(count, random),
            _ => new City(count, random),
        };
    }
}
