using System.Xml.Linq;
using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Traffic;

/// <summary>An SVG file with one panel for each race: relative gap against wall time, both on logarithmic axes.</summary>
internal sealed class GapPlot(string path)
{
    private const int Columns = 3, CellWidth = 300, CellHeight = 240, LegendHeight = 34;
    private const int Left = 50, Top = 26, Width = CellWidth - Left - 22, Height = CellHeight - Top - 32;
    private const int LeastGapDecade = -14;

    // Told apart by all common kinds of colour vision.
    private const string OurColour = "#0072b2", TheirColour = "#d55e00", GridColour = "#e2e2e2";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly List<XElement> _panels = [];

    public bool IsEmpty => _panels.Count == 0;

    /// <summary>Adds a panel and rewrites the file.</summary>
    public void Add(string title, TrafficRun ours, TrafficRun? theirs)
    {
        (int row, int column) = Math.DivRem(_panels.Count, Columns);
        string place = $"translate({(column * CellWidth) + Left} {(row * CellHeight) + LegendHeight + Top})";
        _panels.Add(Element("g", [("transform", place)], Panel(title, ours, theirs)));

        int width = Columns * CellWidth, height = LegendHeight + ((row + 1) * CellHeight);
        Element(
            "svg",
            [("width", width), ("viewBox", $"0 0 {width} {height}"), ("font-family", "sans-serif"), ("font-size", 11)],
            Element("rect", [("width", width), ("height", height), ("fill", "white")]),
            Heading(12, 22, "Relative gap against the wall time of the whole process"),
            Text(width - 90, 22, "● LargeScale", "end", OurColour),
            Text(width - 22, 22, "● tap-b", "end", TheirColour),
            _panels).Save(path);
    }

    private static IEnumerable<XElement> Panel(string title, TrafficRun ours, TrafficRun? theirs)
    {
        TrafficRun[] runs = theirs is null ? [ours] : [ours, theirs];
        double[] times = [.. runs.SelectMany(run => run.Curve.Select(point => point.Seconds).Append(run.Seconds))];
        int first = (int)Math.Floor(Math.Log10(times.Min())), last = (int)Math.Floor(Math.Log10(times.Max())) + 1;
        double X(double seconds) => Math.Round(Width * (Math.Log10(seconds) - first) / (last - first), 1);

        yield return Heading(0, -8, title);
        for (int decade = first; decade <= last; decade++)
        {
            double x = X(Math.Pow(10, decade));
            yield return Line($"{x},0 {x},{Height}", GridColour, thickness: 1);
            yield return Text(x, Height + 15, $"{Math.Pow(10, decade)} s", "middle");
        }

        for (int decade = 0; decade >= LeastGapDecade; decade -= 2)
        {
            double y = Y(Math.Pow(10, decade));
            yield return Line($"0,{y} {Width},{y}", GridColour, thickness: 1);
            yield return Text(-6, y + 4, decade == 0 ? "1" : $"1e{decade}", "end");
        }

        yield return Curve(ours, OurColour, X);
        yield return Text(6, Height - 6, Show.Seconds(ours.Seconds), "start", OurColour);
        if (theirs is not null)
        {
            yield return Curve(theirs, TheirColour, X);
            yield return Text(Width - 6, Height - 6, Show.Seconds(theirs.Seconds, theirs.WasStopped), "end", TheirColour);
        }
    }

    private static XElement Curve(TrafficRun run, string colour, Func<double, double> x)
    {
        // A gap above 1 is off the top of the panel.
        GapPoint[] points = [.. run.Curve.Where(point => point.Gap <= 1)];
        return Element(
            "g",
            [("fill", colour)],
            Line(string.Join(' ', points.Select(point => $"{x(point.Seconds)},{Y(point.Gap)}")), colour, thickness: 1.5),
            points.Select(point => Element("circle", [("cx", x(point.Seconds)), ("cy", Y(point.Gap)), ("r", 2)])));
    }

    private static double Y(double gap) =>
        Math.Round(Height * Math.Log10(Math.Max(gap, Math.Pow(10, LeastGapDecade))) / LeastGapDecade, 1);

    private static XElement Line(string points, string colour, double thickness) =>
        Element("polyline", [("points", points), ("fill", "none"), ("stroke", colour), ("stroke-width", thickness)]);

    private static XElement Text(double x, double y, string text, string anchor, string colour = "#555") =>
        Element("text", [("x", x), ("y", Math.Round(y, 1)), ("text-anchor", anchor), ("fill", colour)], text);

    private static XElement Heading(double x, double y, string text) =>
        Element("text", [("x", x), ("y", y), ("font-size", 13), ("font-weight", "bold")], text);

    private static XElement Element(string name, (string Name, object Value)[] attributes, params object[] content) =>
        new(Svg + name, attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value)), content);
}
