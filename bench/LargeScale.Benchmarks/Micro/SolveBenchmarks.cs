using BenchmarkDotNet.Attributes;
using LargeScale.Benchmarks.Quadratics;
using LargeScale.Cli.Generators;

namespace LargeScale.Benchmarks.Micro;

/// <summary>Whole solves from the origin, with default options, on a new solver and on a reused one.</summary>
public class SolveBenchmarks
{
    private readonly BoxSolver _solver = new();
    private Quadratic _problem = null!;
    private QuadraticObjective _objective = null!;
    private double[] _x = [];

    public static IEnumerable<string> Kinds => Catalogue.Samples;

    public static IEnumerable<int> Sizes => [MicroSuite.Size / 100, MicroSuite.Size / 10];

    [ParamsSource(nameof(Kinds))]
    public string Kind { get; set; } = "";

    [ParamsSource(nameof(Sizes))]
    public int Size { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        _problem = Catalogue.Create(Kind, Size);
        _objective = new QuadraticObjective(_problem.Q, _problem.Linear);
        _x = new double[_problem.Q.Rows];
        ReusedSolver();
    }

    [GlobalCleanup]
    public void CheckLastAnswer() => _problem.Check().RequireSolved(_x);

    [Benchmark(Baseline = true)]
    public double NewSolver() => Solve(new BoxSolver(), new QuadraticObjective(_problem.Q, _problem.Linear));

    [Benchmark]
    public double ReusedSolver() => Solve(_solver, _objective);

    internal static IEnumerable<Action> Exercises() =>
        Kinds.Select<string, Action>(kind => new SolveBenchmarks { Kind = kind, Size = Sizes.First() }.Prepare);

    private double Solve(BoxSolver solver, QuadraticObjective objective)
    {
        Array.Clear(_x);
        return solver.Solve(objective, _problem.Lower, _problem.Upper, _x).Value;
    }
}
