using System.Globalization;
using System.Numerics;
using LargeScale.Traffic;

namespace LargeScale.Cli.Generators;

/// <summary>Lays streets inside zones, arterials between them, a river with few bridges, and motorways over it all.</summary>
internal sealed class CityRoads
{
    private const int Side = CityPlan.BlocksPerZone;
    private const int RiverRow = -Side;
    private const int BlocksBetweenRings = 24;
    private const int Radials = 5;
    private const double KilometresPerDegree = 111.32;

    private static readonly RoadKind Motorway = new(Type: "1", Speed: 95, Capacity: 5400);
    private static readonly RoadKind Arterial = new(Type: "2", Speed: 50, Capacity: 1500);
    private static readonly RoadKind Street = new(Type: "3", Speed: 30, Capacity: 600);
    private static readonly RoadKind Ramp = new(Type: "4", Speed: 60, Capacity: 2400);
    private static readonly RoadKind Connector = new(Type: "5", Speed: 20, Capacity: 10_000);

    private readonly CityPlan _plan;
    private readonly Random _random;
    private readonly Network _network = new();
    private readonly Dictionary<Corner, Place> _junctions = [];
    private readonly HashSet<(Corner, Corner)> _blockEdges = [];

    private CityRoads(CityPlan plan, Random random) => (_plan, _random) = (plan, random);

    public static Network Build(CityPlan plan, Random random)
    {
        var roads = new CityRoads(plan, random);

        // TNTP wants the zones to be the first nodes.
        var centroids = plan.Zones.ConvertAll(zone => roads.AddNode(plan.CentreOf(zone), isCentroid: true));
        foreach (var (zone, centroid) in plan.Zones.Zip(centroids))
        {
            roads.AddZone(zone, centroid);
        }

        roads.AddMotorways();
        return roads._network;
    }

    private void AddZone(Corner zone, Place centroid)
    {
        _network.AddZone(centroid.Id, centroid.Id);
        AddRoad(centroid, JunctionAt(zone.Shift(1, 1)), Connector);
        AddRoad(centroid, JunctionAt(zone.Shift(2, 2)), Connector);
        for (var line = 0; line <= Side; line++)
        {
            var kind = line % Side == 0 ? Arterial : Street;
            for (var block = 0; block < Side; block++)
            {
                AddBlockEdge(zone.Shift(block, line), zone.Shift(block + 1, line), kind);
                if (HasRoadNorthward(zone.Shift(line, block), kind))
                {
                    AddBlockEdge(zone.Shift(line, block), zone.Shift(line, block + 1), kind);
                }
            }
        }
    }

    // Every other arterial bridges the river. Only north-south streets go missing, so the city stays connected.
    private bool HasRoadNorthward(Corner from, RoadKind kind) =>
        from.North == RiverRow ? from.East % (2 * Side) == 0 : kind == Arterial || _random.NextDouble() < 0.8;

    private void AddBlockEdge(Corner from, Corner to, RoadKind kind)
    {
        if (_blockEdges.Add((from, to)))
        {
            AddRoad(JunctionAt(from), JunctionAt(to), kind);
        }
    }

    private void AddMotorways()
    {
        var innerRing = Math.Min(0.6 * _plan.Radius, BlocksBetweenRings / 1.5);
        for (var radius = innerRing; radius < _plan.Radius && radius >= 2 * Side; radius += BlocksBetweenRings)
        {
            var count = 2 * (int)(Math.PI * radius / Side);
            var angles = Enumerable.Range(0, count).Select(i => Math.Tau * i / count).Append(0);
            AddMotorway(angles.Select(angle => Complex.FromPolarCoordinates(radius, angle)));
        }

        for (var radial = 0; radial < Radials; radial++)
        {
            var angle = Math.Tau * (radial + (0.4 * _random.NextDouble())) / Radials;
            var radii = Enumerable.Range(0, (int)_plan.Radius).Select(i => (innerRing / 4) + (i * Side));
            AddMotorway(radii.Select(radius => Complex.FromPolarCoordinates(radius, angle + (0.12 * Math.Sin(radius / 9))))
                .TakeWhile(point => NearestCrossroads(point) is not null));
        }
    }

    // Every other point has ramps, and so has the last, which is the first again on a ring.
    private void AddMotorway(IEnumerable<Complex> course)
    {
        var points = course.ToList();
        var nodes = points.Distinct().ToDictionary(point => point, point => AddNode(_plan.Locate(point.Real, point.Imaginary)));
        foreach (var (from, to) in points.Zip(points.Skip(1)))
        {
            AddRoad(nodes[from], nodes[to], Motorway);
        }

        foreach (var point in points.Where((_, i) => i % 2 == 0 || i == points.Count - 1).Distinct())
        {
            if (NearestCrossroads(point) is { } crossroads)
            {
                AddRoad(nodes[point], crossroads, Ramp);
            }
        }
    }

    private Place? NearestCrossroads(Complex point) => _junctions.GetValueOrDefault(
        new Corner(Side * (int)Math.Round(point.Real / Side), Side * (int)Math.Round(point.Imaginary / Side)));

    private Place JunctionAt(Corner corner)
    {
        double Jitter() => 0.24 * (_random.NextDouble() - 0.5);
        return _junctions.GetValueOrDefault(corner)
            ?? (_junctions[corner] = AddNode(_plan.Locate(corner.East + Jitter(), corner.North + Jitter())));
    }

    // Coordinates are degrees about the point (0, 0), so that GeoJSON of the city is valid.
    private Place AddNode(Vector2 position, bool isCentroid = false)
    {
        var place = new Place(IdAfter(_network.Nodes.Count), position);
        _network.SetNode(new Node(place.Id)
        {
            X = Math.Round(position.X / KilometresPerDegree, 5),
            Y = Math.Round(position.Y / KilometresPerDegree, 5),
            AllowsThroughTraffic = !isCentroid,
        });
        return place;
    }

    private void AddRoad(Place one, Place other, RoadKind kind)
    {
        var length = Math.Round(Math.Max(Vector2.Distance(one.Position, other.Position), 0.1), 3);
        foreach (var (from, to) in new[] { (one, other), (other, one) })
        {
            _network.AddLink(new Link(IdAfter(_network.Links.Count), from.Id, to.Id)
            {
                Length = length,
                FreeFlowTime = Math.Round(60 * length / kind.Speed, 3),
                Capacity = kind.Capacity,
                Type = kind.Type,
            });
        }
    }

    private static string IdAfter(int count) => (count + 1).ToString(CultureInfo.InvariantCulture);

    private sealed record RoadKind(string Type, double Speed, double Capacity);

    private sealed record Place(string Id, Vector2 Position);
}
