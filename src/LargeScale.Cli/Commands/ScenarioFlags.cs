using System.CommandLine;
using LargeScale.Cli.Hosting;
using LargeScale.Formats;
using LargeScale.Traffic;

namespace LargeScale.Cli.Commands;

/// <summary>The options of <c>assign</c> that say what to solve. They make a scenario, or override a scenario file's values.</summary>
internal sealed class ScenarioFlags
{
    private readonly Option<string?> _scenario = Flags.Text("--scenario", "FILE", "A scenario file. Other options override it.");
    private readonly Option<string?> _network = Flags.Text("--network", "NET", "A TNTP file or a GMNS folder.");
    private readonly Option<string?> _demand = Flags.Text("--demand", "TRIPS", "A TNTP, CSV or OMX file.");
    private readonly Option<string?> _matrix = Flags.Text("--matrix", "NAME", "The demand's OMX matrix or CSV column.");
    private readonly Option<string?> _lookup = Flags.Text("--lookup", "NAME", "The OMX lookup that holds the zone ids.");

    private readonly Option<double?> _gap = Flags.NonNegative(
        "--gap", "G", "Converged when total cost / shortest-path cost - 1 is at most G. [default: 1e-6]");

    private readonly Option<double?> _tollFactor = Flags.NonNegative(
        "--toll-factor", "F", "The time that a unit of toll is worth. [default: the TNTP header's, or 0]");

    private readonly Option<double?> _distanceFactor = Flags.NonNegative(
        "--distance-factor", "F", "The time that a unit of length is worth. [default: the TNTP header's, or 0]");

    private readonly Option<double?> _demandFactor = Flags.NonNegative("--demand-factor", "F", "Multiplies all demand. [default: 1]");
    private readonly Choice<AssignmentPrinciple> _principle = new("--principle", "What to seek.");
    private readonly Option<string?> _warmStart = Flags.Text("--warm-start", "FILE", "Start from an earlier run's state.routes.");
    private readonly Option<string?> _nodes = Flags.Text("--nodes", "FILE", "Node coordinates, for maps.");
    private readonly Option<string?> _turns = Flags.Text("--turns", "FILE", "A CSV file of turn penalties and bans.");
    private readonly Option<string?> _lengthUnit = Flags.Text("--length-unit", "UNIT", "GMNS lengths: mile, km, meter or foot.");
    private readonly Option<string?> _speedUnit = Flags.Text("--speed-unit", "UNIT", "GMNS speeds: mph, km/h, m/s or ft/s.");
    private readonly Choice<CentroidRule> _centroids = new("--centroids", "Which GMNS nodes stand for a zone.");
    private readonly Choice<MovementRule> _movements = new("--movements", "What a GMNS movement.csv means.");

    private readonly Option<bool?> _throughTraffic = new("--through-traffic")
    {
        HelpName = "true|false",
        Description = "Whether routes may pass through a zone's nodes.",
    };

    public Option[] Options =>
    [
        _scenario, _network, _demand, _matrix, _lookup, _gap, _tollFactor, _distanceFactor, _demandFactor, _principle, _warmStart,
        _nodes, _turns, _lengthUnit, _speedUnit, _centroids, _movements, _throughTraffic,
    ];

    public Scenario Read(ParseResult arguments)
    {
        var scenario = (arguments.GetValue(_scenario), arguments.GetValue(_network), arguments.GetValue(_demand)) switch
        {
            ({ } file, _, _) => Scenario.Read(file),
            (_, { } network, { } demand) => new Scenario { Network = network, Classes = [new ScenarioClass { Demand = demand }] },
            _ => throw new UsageException("Give --network and --demand, or --scenario. See 'largescale assign --help'."),
        };
        return scenario with
        {
            Network = arguments.GetValue(_network) ?? scenario.Network,
            NetworkOptions = Override(scenario.NetworkOptions, arguments),
            Classes = Override(scenario.Classes, arguments),
            Gap = arguments.GetValue(_gap) ?? scenario.Gap,
            TollFactor = arguments.GetValue(_tollFactor) ?? scenario.TollFactor,
            DistanceFactor = arguments.GetValue(_distanceFactor) ?? scenario.DistanceFactor,
            DemandFactor = arguments.GetValue(_demandFactor) ?? scenario.DemandFactor,
            Principle = _principle.ValueIn(arguments) ?? scenario.Principle,
            WarmStart = arguments.GetValue(_warmStart) ?? scenario.WarmStart,
        };
    }

    private NetworkOptions Override(NetworkOptions options, ParseResult arguments) => options with
    {
        Nodes = arguments.GetValue(_nodes) ?? options.Nodes,
        Turns = arguments.GetValue(_turns) ?? options.Turns,
        LengthUnit = arguments.GetValue(_lengthUnit) ?? options.LengthUnit,
        SpeedUnit = arguments.GetValue(_speedUnit) ?? options.SpeedUnit,
        Centroids = _centroids.ValueIn(arguments) ?? options.Centroids,
        Movements = _movements.ValueIn(arguments) ?? options.Movements,
        ThroughTraffic = arguments.GetValue(_throughTraffic) ?? options.ThroughTraffic,
    };

    private ScenarioClass[] Override(IReadOnlyList<ScenarioClass> classes, ParseResult arguments)
    {
        var (demand, matrix, lookup) = (arguments.GetValue(_demand), arguments.GetValue(_matrix), arguments.GetValue(_lookup));
        if (classes.Count > 1 && (matrix is not null || (demand is not null && classes.Any(other => other.Demand != classes[0].Demand))))
        {
            throw new UsageException("The scenario's classes have different demand, which one --demand or --matrix cannot replace.");
        }

        return
        [
            .. classes.Select(member => member with
            {
                Demand = demand ?? member.Demand,
                Matrix = matrix ?? member.Matrix,
                Lookup = lookup ?? member.Lookup,
            }),
        ];
    }
}
