using LargeScale.Traffic;

namespace LargeScale.Formats;

/// <summary>The units of a GMNS network, where they came from, and whether the links make sense in them.</summary>
internal sealed class GmnsUnits
{
    private Unit? _length;
    private Unit? _speed;
    private string _lengthSource = "";
    private string _speedSource = "";

    public string Description =>
        $"Lengths are in {Length.Plural} ({_lengthSource}), speeds in {Speed.Name} ({_speedSource}) and times in minutes.";

    private Unit Length => _length!;

    private Unit Speed => _speed!;

    /// <summary>Takes the units that no earlier source gave.</summary>
    public void Offer(string? length, string? speed, string source, Place place)
    {
        if (_length is null && length is not null)
        {
            (_length, _lengthSource) = (Unit.Parse(length, Unit.Lengths, place), source);
        }

        if (_speed is null && speed is not null)
        {
            (_speed, _speedSource) = (Unit.Parse(speed, Unit.Speeds, place), source);
        }
    }

    /// <summary>Assumes what is still open, keeping to one system of units.</summary>
    public void Settle()
    {
        var isMetric = (_length ?? _speed)?.Name is "kilometer" or "meter" or "km/h" or "m/s";
        Offer(isMetric ? "km" : "mile", isMetric ? "km/h" : "mph", "assumed", Place.Nowhere);
    }

    public double Minutes(double length, double speed) => 60 * length / speed * (Length.Size / Speed.Size);

    /// <summary>Judges by the median link, which connectors and ferries do not move.</summary>
    public string? FindAbsurdity(IEnumerable<Link> links)
    {
        var timed = links.Where(link => link is { Length: > 0, FreeFlowTime: > 0 and < double.PositiveInfinity }).ToList();
        if (timed.Count == 0)
        {
            return null;
        }

        var (length, minutes) = (Median(timed, link => link.Length), Median(timed, link => link.FreeFlowTime));
        var kilometersAnHour = Median(timed, link => link.Length * Length.Size / 1000 / (link.FreeFlowTime / 60));
        return minutes is > 120 or < 0.005 || kilometersAnHour is > 250 or < 2
            ? $"the units look wrong: the typical link is {Round(length)} {Length.Plural} long and takes " +
                $"{Round(minutes)} minutes at {Round(kilometersAnHour * 1000 / Speed.Size)} {Speed.Name}, which is absurd; " +
                "set the length unit or the speed unit"
            : timed.Find(link => link.FreeFlowTime > 24 * 60) is { } slow
                ? $"link {Spelling.Quote(slow.Id)} takes {Round(slow.FreeFlowTime)} minutes when empty, which is absurd"
                : null;
    }

    private static double Median(List<Link> links, Func<Link, double> measure) =>
        links.Select(measure).Order().ElementAt(links.Count / 2);

    private static string Round(double value) => Spelling.Show(Math.Round(value, value < 1 ? 6 : 1));
}
