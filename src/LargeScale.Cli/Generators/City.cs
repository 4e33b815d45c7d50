using LargeScale.Formats;
using LargeScale.Traffic;

namespace LargeScale.Cli.Generators;

/// <summary>A synthetic city or region in its peak hour. Lengths are in kilometres and times in minutes.</summary>
internal sealed class City : ISample
{
    private readonly Network _network;
    private readonly ZoneMatrix _demand;

    public City(int zones, Random random)
    {
        var plan = new CityPlan(zones, random);
        _network = CityRoads.Build(plan, random);
        _demand = CityDemand.Build(plan, random);
    }

    public string Description => $"{_demand.Zones.Count:N0} zones, {_network.Links.Count:N0} links and {_demand.Sum():N0} trips";

    public string[] Write(OutputFiles files, string folder)
    {
        string In(string part) => Path.Combine(folder, $"city_{part}.tntp");

        Tntp.WriteNetwork(files.Create(In("net")), _network);
        Tntp.WriteDemand(files.Create(In("trips")), _demand);
        Tntp.WriteNodes(files.Create(In("node")), _network);
        return ["assign", "--network", In("net"), "--demand", In("trips")];
    }
}
