using static LargeScale.Traffic.Tests.Examples;

namespace LargeScale.Traffic.Tests;

public sealed class ModelTests
{
    private static readonly Dictionary<string, Action> Mistakes = new()
    {
        ["Free-flow time must be zero or more, but is -1"] = () => new Network().AddLink("1", "2", -1),
        ["Capacity must be zero or more, but is NaN"] = () => new Network().AddLink("1", "2", 1, double.NaN),
        ["Link '1' has zero capacity"] = () => new Network().AddLink("1", "2", 1, 0),
        ["Link 'A' has zero capacity"] = () => TwoLinks(a => a with { Capacity = 0 }),
        ["start node must not be blank"] = () => new Network().AddLink(" ", "2", 1),
        ["already a link with id 'A'"] = () => TwoLinks().AddLink(new Link("A", "2", "1")),
        ["no link with id 'C'"] = () => TwoLinks().ChangeLink("C", link => link),
        ["must keep its id and its nodes"] = () => TwoLinks(_ => new Link("A", "1", "3")),
        ["no turn joins them"] = () => TwoLinks().SetTurn(new Turn("A", "B")),
        ["names node '3'"] = () => TwoLinks().AddZone("z", "3"),
        ["alpha must be finite and above 1"] = () => TwoLinks(a => a with { Delay = new ConicalDelay(1) }),
        ["from zone '1' to '2' must be zero or more"] = () => Trips(-5),
        ["Zone 'a' is listed twice"] = () => _ = new ZoneMatrix(["a", "a"]),
        ["infinite demand from zone '1' to '2'"] = () => Assignment.Solve(TwoLinks(), Trips(double.PositiveInfinity)),
        ["overflows"] = () => Assignment.Solve(TwoLinks(a => a with { Capacity = 1e-3, Delay = new BprDelay(1, 99) }), Trips()),
        ["at least one class"] = () => Assignment.Solve(TwoLinks(), []),
        ["Two classes are named 'a'"] = () => Assignment.Solve(TwoLinks(), [new("a", Trips()), new("a", Trips())]),
        ["banned from link 'C'"] = () => Assignment.Solve(TwoLinks(), [new("a", Trips()) { BannedLinks = ["C"] }]),
        ["PCE must be finite and above zero"] = () => _ = new TrafficClass("a", Trips()) { Pce = 0 },
        ["The gap must be"] = () => _ = new AssignmentOptions { Gap = double.NaN },
    };

    public static TheoryData<string> Messages => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void AMistakeIsNamed(string message) =>
        Refusal.Says(message, Mistakes[message]);

    [Fact]
    public void AMatrixAgreesWithADenseArrayInAnyOrderOfWriting()
    {
        var (matrix, dense, random) = (new ZoneMatrix(Enumerable.Range(0, 9).Select(Id)), new double[9, 9], new Random(1));
        for (var write = 0; write < 100; write++)
        {
            var (row, column, value) = (random.Next(9), random.Next(9), random.Next(4));
            if (write % 2 == 0)
            {
                matrix[Id(row), Id(column)] = dense[row, column] = value;
            }
            else
            {
                matrix.Add(row, column, value);
                dense[row, column] += value;
            }
        }

        var (copy, cells) = (matrix.Clone(), new double[9]);
        for (var row = 0; row < 9; row++)
        {
            copy.GetRow(row, cells);
            Assert.Equal(Enumerable.Range(0, 9).Select(column => dense[row, column]), cells);
            matrix.SetRow(8 - row, cells);
            Assert.Equal(cells, Enumerable.Range(0, 9).Select(column => matrix[8 - row, column]));
        }

        Assert.Equal(dense.Cast<double>().Sum(), copy.Sum());
    }

    [Fact]
    public void ACloneChangesAlone()
    {
        var network = TwoLinks();
        network.AddZone("home", "1");
        network.AddZone("work", "2");
        var clone = network.Clone();
        clone.ChangeLink("A", a => a with { IsClosed = true });
        Near.Equal([1000, 500], Assignment.Solve(network, Trips(1500, "home", "work")).Flows);
        Near.Equal([0, 1500], Assignment.Solve(clone, Trips(1500, "home", "work")).Flows);
    }

    [Fact]
    public void OnceZonesAreDeclaredANodeIsNotMistakenForOne()
    {
        var network = TwoLinks();
        network.AddZone("home", "1");
        Assert.Equal(1500, Assignment.Solve(network, Trips(1500, "home", "2")).UnreachableDemand);
    }
}
