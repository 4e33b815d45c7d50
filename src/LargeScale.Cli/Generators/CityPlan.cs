using System.Numerics;

namespace LargeScale.Cli.Generators;

/// <summary>A junction of the street grid, counted in blocks from the city's centre.</summary>
internal readonly record struct Corner(int East, int North)
{
    public Corner Shift(int east, int north) => new(East + east, North + north);
}

/// <summary>The outline of a city: square zones of three by three blocks, on a grid that is gently bent.</summary>
internal sealed class CityPlan
{
    public const int BlocksPerZone = 3;

    private const float BlockKilometres = 0.4f;

    private readonly float _phase;

    /// <summary>Grows the city from its centre, so that every zone touches an earlier one.</summary>
    public CityPlan(int zones, Random random)
    {
        _phase = MathF.Tau * random.NextSingle();
        var frontier = new PriorityQueue<Corner, double>([(default, 0)]);
        var seen = new HashSet<Corner> { default };
        while (Zones.Count < zones)
        {
            var zone = frontier.Dequeue();
            Zones.Add(zone);
            foreach (var (east, north) in new[] { (1, 0), (0, 1), (-1, 0), (0, -1) })
            {
                var neighbour = zone.Shift(east * BlocksPerZone, north * BlocksPerZone);
                if (seen.Add(neighbour))
                {
                    frontier.Enqueue(neighbour, Remoteness(neighbour) + (2 * random.NextDouble()));
                }
            }
        }
    }

    /// <summary>Each zone's south-west corner, from the centre outward.</summary>
    public List<Corner> Zones { get; } = [];

    /// <summary>The radius, in blocks, of a disc as large as the city.</summary>
    public double Radius => BlocksPerZone * Math.Sqrt(Zones.Count / Math.PI);

    /// <summary>Where a point of the grid lies, in kilometres from the centre.</summary>
    public Vector2 Locate(double east, double north)
    {
        var (x, y) = ((float)east, (float)north);
        var bend = new Vector2(
            MathF.Sin((y / 7) + _phase) + (2 * MathF.Sin((x + y) / 23)),
            MathF.Sin((x / 6) - _phase) + (2 * MathF.Sin((x - y) / 19)));
        return BlockKilometres * (new Vector2(x, y) + bend);
    }

    public Vector2 CentreOf(Corner zone) => Locate(zone.East + (BlocksPerZone / 2.0), zone.North + (BlocksPerZone / 2.0));

    // Distance from the centre, with lobes that keep the outline from being a circle.
    private double Remoteness(Corner corner)
    {
        var angle = Math.Atan2(corner.North, corner.East);
        var lobes = 1 + (0.14 * Math.Sin((3 * angle) + _phase)) + (0.08 * Math.Sin((5 * angle) - _phase));
        return lobes * double.Hypot(0.9 * corner.East, 1.1 * corner.North);
    }
}
