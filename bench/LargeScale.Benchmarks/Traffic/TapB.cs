using System.Diagnostics;
using System.IO.Compression;
using System.Text.RegularExpressions;
using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Traffic;

/// <summary>Runs a binary of tap-b (github.com/spartalab/tap-b), an implementation of Dial's Algorithm B.</summary>
internal sealed partial class TapB
{
    /// <summary>Its flow file has six decimals.</summary>
    private const double FlowRounding = 5e-7;

    private readonly Settings _settings;
    private readonly string _binary, _folder, _log;

    /// <exception cref="SkipException">There is no binary.</exception>
    public TapB(Bench bench, PublicNetwork network)
    {
        _settings = bench.Settings;
        _binary = File.Exists(_settings.TapB)
            ? Path.GetFullPath(_settings.TapB)
            : throw new SkipException(_settings.TapB is null ? "no tap-b; see `--tap-b`" : $"{_settings.TapB} does not exist");
        _folder = Path.Combine(bench.Scratch, "tap-b");
        _log = Path.Combine(_settings.Out, $"tap-b-{network.Name}.log");
        string inputs = Directory.CreateDirectory(Path.Combine(_folder, "net")).FullName;

        // It reads plain text from net/, and takes the cost factors from the network's header.
        string factors = $"<TOLL FACTOR> {network.TollFactor}\n<DISTANCE FACTOR> {network.DistanceFactor}\n";
        File.WriteAllText(Path.Combine(inputs, "net.tntp"), factors + ReadText(network.NetworkFile));
        File.WriteAllText(Path.Combine(inputs, "trips.tntp"), ReadText(network.TripsFile));
    }

    [GeneratedRegex(@"^Iteration \d+: gap (?<gap>[-\d.]+), obj (?<objective>[-+\d.e]+),")]
    private static partial Regex IterationLine { get; }

    /// <summary>Solves to <paramref name="gap"/> or until the time limit, and checks the answer.</summary>
    /// <param name="gap">The gap to reach.</param>
    /// <param name="check">The problem's check.</param>
    /// <param name="reference">Checked flows at that gap.</param>
    public TrafficRun Solve(double gap, FlowCheck check, CheckedFlows reference)
    {
        string flowFile = Path.Combine(_folder, "flows.txt");
        File.Delete(flowFile);
        File.WriteAllText(Path.Combine(_folder, "parameters.txt"), $"""
            <NETWORK FILE> net.tntp
            <TRIPS FILE> trips.tntp
            <CONVERGENCE GAP> {gap}
            <NUMBER OF THREADS> {_settings.Threads}

            """);
        var command = new ProcessStartInfo(_binary, "parameters.txt") { WorkingDirectory = _folder };
        ChildProcess process = ChildProcess.Run(command, _settings.TimeLimit);
        File.WriteAllLines(_log, process.Lines.Select(line => $"{line.Seconds,9:F3} s  {line.Text}"));

        List<GapPoint> curve = [.. process.Lines.Select(Parse).OfType<GapPoint>()];
        curve.ForEach(point => RequireConsistent(point, reference, gap));
        if (!process.WasStopped)
        {
            WrongAnswerException.ThrowUnless(curve.Exists(point => point.Gap <= gap), "tap-b ended without reporting the gap");
            IEnumerable<string> rows = File.ReadLines(flowFile).Where(line => line.StartsWith('('));
            check.Require([.. rows.Select(row => double.Parse(row.Split(' ')[1]))], gap, FlowRounding);
        }

        return new TrafficRun(process.Seconds, process.PeakBytes, process.WasStopped, curve);
    }

    private static GapPoint? Parse(StampedLine line) => IterationLine.Match(line.Text) is { Success: true, Groups: var parts }
        ? new GapPoint(line.Seconds, double.Parse(parts["gap"].Value), double.Parse(parts["objective"].Value))
        : null;

    /// <summary>
    /// Earlier iterations and stopped runs leave no flows. But the objective is convex, so it exceeds the optimum by at most
    /// gap × shortest-path cost, which ties each reported objective to the reference. Early on that cost is not yet known.
    /// </summary>
    private static void RequireConsistent(GapPoint point, CheckedFlows reference, double referenceGap)
    {
        double excess = (point.Objective - reference.Objective) / reference.ShortestCost;
        WrongAnswerException.ThrowUnless(
            excess >= -referenceGap && (point.Gap > 1e-3 || excess <= point.Gap + 1e-13),
            $"at gap {Show.Error(point.Gap)} tap-b's objective is {point.Objective}, and ours ended at {reference.Objective}");
    }

    private static string ReadText(string path)
    {
        using FileStream file = File.OpenRead(path);
        bool isPacked = Path.GetExtension(path) == ".gz";
        using var reader = new StreamReader(isPacked ? new GZipStream(file, CompressionMode.Decompress) : file);
        return reader.ReadToEnd();
    }
}
