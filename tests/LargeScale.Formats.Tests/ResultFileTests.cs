using System.Globalization;
using System.Text.Json.Nodes;
using LargeScale.Traffic;

namespace LargeScale.Formats.Tests;

public sealed class ResultFileTests : FileTest
{
    [Fact]
    public void LinksReadBackWithTheSameBits()
    {
        Save("1 0.5 1\n2 3 4\n", "xy");
        var result = Run(LoadTwoRoads(""" "nodes": "xy", "demandFactor": 1.1, "preloads": { "1": 100 } """));

        var rows = LinkTable.Read(In("out"));

        Assert.StartsWith(
            "link_id,from_node,to_node,flow,time,cost,", File.ReadAllText(In("out/links.csv")), StringComparison.Ordinal);
        Assert.Equal(result.Flows, rows.Select(row => row.Flow));
        Assert.Equal(result.Times, rows.Select(row => row.Time));
        Assert.Equal(result.Flows, Numbers("links.csv", "flow_car"));
        Assert.Equal(((result.Flows[0] + 100) / 500, 0.5, 4), (rows[0].VolumeOverCapacity, rows[0].FromX, rows[0].ToY));
        Assert.Equal(result.RelativeGap, Numbers("convergence.csv", "relative_gap")[^1]);
    }

    [Fact]
    public void UnreachableTripsAreListedAndTheirSkimIsInfinite()
    {
        Save("Origin 1\n2 : 1500; 3 : 50;\n", "more");

        Run(LoadTwoRoads(""" "outputs": { "skims": "csv" } """, """{ "demand": "more" }"""));

        Assert.Equal("class,origin,destination,trips\ncar,1,3,50\n", File.ReadAllText(In("out/unreachable.csv")));
        AssertNear([0, 20, double.PositiveInfinity], Numbers("skims.csv", "time")[..3]);
    }

    [Fact]
    public void SelectLinkTurnAndRouteFlowsAddUp()
    {
        Save("3 1 1 1 1 0 0\n4 1 1 1 1 0 0\n1 2 500 1 10 0.5 1\n1 2 750 1 15 0.5 1\n", "net");
        var outputs =
            new ScenarioOutputs { TurnFlows = true, Routes = true, Skims = SkimFormat.Omx, SelectLinks = [new("a/b", "3")] };
        var demand = Save("o,d,trips\n3,2,600\n4,2,900\n");

        Run(new Scenario { Network = In("net"), Classes = [new() { Demand = demand }], Outputs = outputs }.Load());

        AssertNear([400, 600], Numbers("select_link_trips.csv", "trips"));
        AssertNear([400, 600, 1000, 0], Numbers("select_link_flows.csv", "flow"));
        AssertNear([400, 200, 600, 300], Numbers("turn_flows.csv", "flow"));
        Assert.Equal(["1|3", "1|4", "2|3", "2|4"], Column("routes.csv", "links").Order());
        Assert.Equal(1500, Numbers("routes.csv", "flow").Sum(), 1e-6);
        Assert.Equal(600, TrafficFiles.ReadDemand(In("out/select_link_trips.omx"), new() { Matrix = "a_b_car" })["4", "2"], 1e-6);
        Assert.Equal(0, TrafficFiles.ReadDemand(In("out/select_link_trips.omx"))["2", "4"]);
    }

    [Theory]
    [InlineData("=1+2", "'=1+2")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("'=x", "''=x")]
    [InlineData("+a,\"b\"", "\"'+a,\"\"b\"\"\"")]
    [InlineData("-17", "-17")]
    [InlineData("1 100002", "1 100002")]
    public void AnIdNeverBecomesAFormula(string id, string field)
    {
        var network = new Network();
        network.AddLink(new Link(id, "1", "2"));

        var path = Save(stream => LinkTable.Write(stream, Assignment.Solve(network, new ZoneMatrix { ["1", "2"] = 1 })));

        Assert.StartsWith(field + ",1,2,1,", File.ReadLines(path).Last(), StringComparison.Ordinal);
        Assert.Equal(id, LinkTable.Read(path).Single().Id);
    }

    [Fact]
    public void GeoJsonFollowsShapesInTheDirectionOfTravel()
    {
        Save("node_id,x_coord,y_coord\n1,0,0\n2,500,0\n3,,\n", "node.csv");
        Save("crs\nEPSG:3735\n", "config.csv");
        Save("""
            link_id,from_node_id,to_node_id,vdf_fftt,dir_flag,geometry
            <b>,1,2,1,-1,"LINESTRING (500 0, 250 9, 0 0)"
            back,2,1,inf,1,
            lost,2,3,1,1,
            """, "link.csv");
        var scenario = new Scenario { Network = Folder, Classes = [new() { Demand = Save(Trips1500) }] };

        Run((scenario with { Outputs = new() { GeoJson = true } }).Load());

        var map = JsonNode.Parse(File.ReadAllText(In("out/links.geojson")))!;
        var features = map["features"]!.AsArray();
        Assert.Equal(
            ["[[0,0],[250,9],[500,0]]", "[[500,0],[0,0]]", null],
            features.Select(feature => feature!["geometry"]?["coordinates"]!.ToJsonString()));
        Assert.Equal([1, null, 1], features.Select(feature => (double?)feature!["properties"]!["time"]));
        Assert.Equal("<b>", (string?)features[0]!["properties"]!["link_id"]);
        Assert.Equal("urn:ogc:def:crs:EPSG::3735", (string?)map["crs"]!["properties"]!["name"]);
    }

    [Fact]
    public void GeoJsonWithoutCoordinatesIsLeftOutWithAWarning()
    {
        Assert.DoesNotContain("links.geojson", LoadTwoRoads(""" "outputs": { "geoJson": true } """).OutputFileNames);
        AssertWarned("no coordinates");
    }

    [Fact]
    public void SavedRoutesStartTheNextSolveAtItsAnswer()
    {
        Run(LoadTwoRoads(""" "outputs": { "saveState": true } """));

        AssertNear([1000, 500], Solve(LoadTwoRoads(""" "warmStart": "out/state.routes", "maxIterations": 0 """), 1e-10).Flows);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void RoutesSavedInEachVersionStillOpen(int version)
    {
        File.Copy(TestPaths.InRepository($"tests/LargeScale.Formats.Tests/Fixtures/version{version}.routes"), In("old.routes"));

        AssertNear([1000, 500], Solve(LoadTwoRoads(""" "warmStart": "old.routes", "maxIterations": 0 """), 1e-10).Flows);
    }

    /// <summary>The release saved these routes of two classes, on a grid with penalties at half of its crossings.</summary>
    [Fact]
    public void RoutesOfVersion1AreMigratedWhole()
    {
        var folder = TestPaths.InRepository("tests/LargeScale.Formats.Tests/Fixtures/turns");
        var old = RouteFile.Read(Path.Combine(folder, "version1.routes"));
        var routes = RouteFile.Read(Save(stream => RouteFile.Write(stream, old)));
        var loaded = Scenario.Read(Path.Combine(folder, "scenario.json")).Load();

        var result = Assignment.Solve(loaded.Network, loaded.Classes, new() { WarmStart = routes, MaxIterations = 0 });

        Assert.Equal(old.Count, routes.Count);
        Assert.InRange(result.RelativeGap, 0, 1e-11);
    }

    [Fact]
    public void AnyDamageToSavedRoutesIsNoticed()
    {
        var saved = File.ReadAllBytes(Save(stream => RouteFile.Write(stream, Solve(LoadTwoRoads("")).Routes)));
        for (var position = 0; position < saved.Length; position++)
        {
            byte[] changed = [.. saved];
            changed[position] ^= 2;
            Refused(() => RouteFile.Read(Save(changed)), position is >= 8 and < 12 ? "have version" : "saved routes");
            Refused(() => RouteFile.Read(Save(saved[..position])), "saved routes");
        }
    }

    private AssignmentResult Run(LoadedScenario loaded)
    {
        var result = Solve(loaded);
        using var files = new OutputFiles();
        loaded.WriteResults(files, In("out"), result);
        files.Commit();
        Assert.Equal(loaded.OutputFileNames.Order(), Directory.GetFiles(In("out")).Select(Path.GetFileName).Order());
        return result;
    }

    private string[] Column(string file, string name)
    {
        var rows = File.ReadLines(In("out/" + file)).Select(line => line.Split(',')).ToList();
        return [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], name)])];
    }

    private double[] Numbers(string file, string name) =>
        Array.ConvertAll(Column(file, name), text => double.Parse(text.Replace("inf", "Infinity"), CultureInfo.InvariantCulture));
}
