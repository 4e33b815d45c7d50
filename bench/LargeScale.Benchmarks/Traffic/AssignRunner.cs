using LargeScale.Benchmarks.Harness;

namespace LargeScale.Benchmarks.Traffic;

/// <summary>Runs LargeScale on a public network, and checks each answer.</summary>
internal sealed class AssignRunner(Bench bench, PublicNetwork network, FlowCheck check)
{
    private readonly string _folder = Path.Combine(bench.Scratch, network.Name);

    /// <summary>The flows of the latest run.</summary>
    public CheckedFlows? Latest { get; private set; }

    /// <summary>The median of whole processes of <c>largescale assign</c>.</summary>
    public TrafficRun WholeProcess(double gap) => Timing.Repeat(() => RunTool(gap)).MedianBy(run => run.Seconds);

    /// <summary>The median of the solve times that such processes report.</summary>
    public double SolveSeconds(double gap, int threads) => Timing.Repeat(() => RunChecked(gap, threads).SolveSeconds).Median();

    /// <summary>The median seconds to read the files and solve, in this process, after runs that warm it.</summary>
    public double WarmProcess(double gap)
    {
        double Run()
        {
            IReadOnlyList<double> flows = [];
            double seconds = Timing.Seconds(() => flows = network.Read().Solve(gap, bench.Settings.Threads).Flows);
            check.Require(flows, gap);
            return seconds;
        }

        Timing.Repeat(Run);
        return Timing.Repeat(Run).Median();
    }

    private Tool RunChecked(double gap, int threads)
    {
        Tool run = Tool.Run(
            threads,
            "assign",
            $"--network={network.NetworkFile}",
            $"--demand={network.TripsFile}",
            $"--toll-factor={network.TollFactor}",
            $"--distance-factor={network.DistanceFactor}",
            $"--gap={gap}",
            $"--out={_folder}");
        Latest = check.Require([.. Numbers("links.csv", "flow").Select(row => row[0])], gap);
        return run;
    }

    private TrafficRun RunTool(double gap)
    {
        Tool run = RunChecked(gap, bench.Settings.Threads);

        // The log's clock starts with the solve. Start-up, reading and writing are all drawn as if they came before it.
        double overhead = run.Seconds - run.SolveSeconds;
        IEnumerable<double[]> log = Numbers("convergence.csv", "seconds", "relative_gap", "objective");
        List<GapPoint> curve = [.. log.Select(row => new GapPoint(overhead + row[0], row[1], row[2]))];
        Directory.Delete(_folder, recursive: true);
        return new TrafficRun(run.Seconds, run.PeakBytes, WasStopped: false, curve);
    }

    /// <summary>Columns of a result file. Ids in TNTP are numbers, so no cell is quoted.</summary>
    private IEnumerable<double[]> Numbers(string file, params string[] columns)
    {
        string[][] rows = [.. File.ReadLines(Path.Combine(_folder, file)).Select(line => line.Split(','))];
        return rows.Skip(1).Select(row => Array.ConvertAll(columns, column => double.Parse(row[Array.IndexOf(rows[0], column)])));
    }
}
