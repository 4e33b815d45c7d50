using LargeScale.Cli.Generators;

namespace LargeScale.Benchmarks.Quadratics;

/// <summary>The large quadratics by name. Random ones have a fixed seed, so every process makes the same problem.</summary>
internal static class Catalogue
{
    /// <summary>Those that <c>largescale generate</c> writes.</summary>
    public static readonly IReadOnlyList<string> Samples = ["torsion", "bearing", "obstacle", "network"];

    public static readonly IReadOnlyList<string> Shapes = ["cube", "mesh", "scaled", "composite", "anisotropic"];

    public static Quadratic Create(string kind, int size) => kind switch
    {
        "torsion" => GridProblems.Torsion(size),
        "bearing" => GridProblems.Bearing(size),
        "obstacle" => GridProblems.Obstacle(size),
        "network" => RandomNetwork.Create(size, new Random(1)),
        "cube" => ShapeProblems.Cube(size),
        "mesh" => ShapeProblems.Mesh(size, new Random(1)),
        "scaled" => ShapeProblems.Rescale(GridProblems.Obstacle(size), new Random(1)),
        "composite" => ShapeProblems.Composite(size, new Random(1)),
        "anisotropic" => ShapeProblems.Anisotropic(size),
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "There is no such problem."),
    };

    public static QuadraticCheck Check(this Quadratic problem) => new(problem.Q, problem.Linear, problem.Lower, problem.Upper);
}
