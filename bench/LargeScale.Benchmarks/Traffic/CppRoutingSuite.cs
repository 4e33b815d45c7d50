using System.ComponentModel;
using System.Diagnostics;
using LargeScale.Benchmarks.Harness;
using LargeScale.Traffic;

namespace LargeScale.Benchmarks.Traffic;

/// <summary>Traffic equilibrium on one thread against the R package cppRouting (github.com/vlarmet/cppRouting).</summary>
internal static class CppRoutingSuite
{
    private const string NetworkName = "Austin";
    private const double Gap = 1e-5;

    public static void Run(Bench bench)
    {
        bench.Table(
            "Traffic equilibrium against cppRouting",
            "Solve time with all set-up, without reading and writing, each side on one thread in a fresh process. "
            + $"cppRouting runs its Algorithm B. {Timing.Method}",
            "Network", "Gap", "LargeScale", "cppRouting", "Speed-up");
        bench.Case(NetworkName, () =>
        {
            RequirePeer();
            var network = PublicNetwork.Find(bench.Settings, NetworkName);
            TrafficProblem problem = network.Read();
            var check = new FlowCheck(problem);
            double theirs = SolveByPeer(bench, problem, check);
            double ours = new AssignRunner(bench, network, check).SolveSeconds(Gap, threads: 1);
            bench.Row(NetworkName, Show.Error(Gap), Show.Seconds(ours), Show.Seconds(theirs), Show.Ratio(theirs / ours));
        });
    }

    private static void RequirePeer()
    {
        try
        {
            ChildProcess.Run(new ProcessStartInfo("Rscript", ["-e", "library(cppRouting)"]), TimeSpan.FromMinutes(1));
        }
        catch (Exception absent) when (absent is Win32Exception or WrongAnswerException)
        {
            throw new SkipException("no `Rscript` with the package cppRouting");
        }
    }

    private static double SolveByPeer(Bench bench, TrafficProblem problem, FlowCheck check)
    {
        string folder = Directory.CreateDirectory(Path.Combine(bench.Scratch, "cppRouting")).FullName;
        Write(problem, folder);
        string script = Path.Combine(AppContext.BaseDirectory, "Traffic", "cpprouting.R");
        ChildProcess run =
            ChildProcess.Run(new ProcessStartInfo("Rscript", [script, folder, $"{Gap}"]), bench.Settings.TimeLimit);
        WrongAnswerException.ThrowUnless(!run.WasStopped, "cppRouting did not finish; see `--time-limit`");
        check.Require([.. File.ReadLines(Path.Combine(folder, "flows.txt")).Select(double.Parse)], Gap);
        return double.Parse(run.Output);
    }

    /// <summary>
    /// cppRouting lets routes pass through any node, so a centroid becomes one to leave from and one to arrive at.
    /// </summary>
    private static void Write(TrafficProblem problem, string folder)
    {
        (Network network, ZoneMatrix demand) = (problem.Network, problem.Cars.Demand);
        string Arrival(string node) => network.Nodes[network.IndexOfNode(node)].AllowsThroughTraffic ? node : $"to{node}";
        IEnumerable<string> links =
            from link in network.Links
            let bpr = (BprDelay)link.Delay
            select $"{link.From},{Arrival(link.To)},{link.FreeFlowTime},{link.Capacity},{bpr.Alpha},{bpr.Beta}";
        IEnumerable<string> trips =
            from origin in demand.Zones
            from destination in demand.Zones
            where origin != destination && demand[origin, destination] > 0
            select $"{origin},{Arrival(destination)},{demand[origin, destination]}";
        File.WriteAllLines(Path.Combine(folder, "links.csv"), links.Prepend("from,to,time,capacity,alpha,beta"));
        File.WriteAllLines(Path.Combine(folder, "trips.csv"), trips.Prepend("from,to,trips"));
    }
}
