using LargeScale.Benchmarks.Harness;
using LargeScale.Formats;
using LargeScale.Traffic;

namespace LargeScale.Benchmarks.Traffic;

/// <summary>A network and one class of traffic, in memory.</summary>
internal sealed record TrafficProblem(Network Network, TrafficClass Cars)
{
    public AssignmentResult Solve(double gap, int threads, RouteSet? warmStart = null) => Assignment.Solve(
        Network,
        [Cars],
        new AssignmentOptions { Gap = gap, Threads = threads, WarmStart = warmStart, TimeLimit = Settings.OwnTimeLimit });
}

/// <summary>A TNTP network of the public data, with the cost factors that are published beside its files.</summary>
internal sealed record PublicNetwork(string Name, string NetworkFile, string TripsFile, double TollFactor, double DistanceFactor)
{
    /// <exception cref="SkipException">The files are absent.</exception>
    public static PublicNetwork Find(Settings settings, string name)
    {
        string Locate(string part) => settings.FindData("tntp", name, $"{name}_{part}.tntp");

        (double toll, double distance) = name switch
        {
            "ChicagoSketch" => (0.02, 0.04),
            "Philadelphia" => (0.055, 0),
            _ => (0.0, 0.0),
        };
        return new PublicNetwork(name, Locate("net"), Locate("trips"), toll, distance);
    }

    public TrafficProblem Read() => new(
        TrafficFiles.ReadNetwork(NetworkFile).Network,
        new TrafficClass("car", TrafficFiles.ReadDemand(TripsFile)) { TollFactor = TollFactor, DistanceFactor = DistanceFactor });
}
