using System.Globalization;
using System.Numerics;
using LargeScale.Traffic;

namespace LargeScale.Cli.Generators;

/// <summary>Trips from homes to jobs by a gravity model. Their length, and so congestion, levels off as the city grows.</summary>
internal static class CityDemand
{
    private const double TripsPerZone = 1300;
    private const double DeterrenceKilometres = 4;
    private const double DowntownKilometres = 3;

    public static ZoneMatrix Build(CityPlan plan, Random random)
    {
        var centres = plan.Zones.ConvertAll(plan.CentreOf);
        var jobs = centres.ConvertAll(centre =>
            (1 + (3 * Math.Exp(-centre.Length() / DowntownKilometres))) * (random.NextDouble() < 0.1 ? 3 : 1));

        var demand = new ZoneMatrix(Enumerable.Range(1, centres.Count).Select(id => id.ToString(CultureInfo.InvariantCulture)));
        var row = new double[centres.Count];
        for (var origin = 0; origin < centres.Count; origin++)
        {
            for (var destination = 0; destination < centres.Count; destination++)
            {
                var distance = Vector2.Distance(centres[origin], centres[destination]);
                row[destination] = jobs[destination] * Math.Exp(-distance / DeterrenceKilometres);
            }

            ShareOutWholeTrips(row, TripsPerZone * (0.5 + random.NextDouble()));
            demand.SetRow(origin, row);
        }

        return demand;
    }

    // Bucket rounding keeps the row's total, and leaves the far cells of a large region empty.
    private static void ShareOutWholeTrips(double[] weights, double trips)
    {
        var scale = trips / weights.Sum();
        var carried = 0.5;
        foreach (ref var cell in weights.AsSpan())
        {
            carried += cell * scale;
            cell = Math.Floor(carried);
            carried -= cell;
        }
    }
}
