using BenchmarkDotNet.Attributes;
using LargeScale.Benchmarks.Kernels;
using LargeScale.Benchmarks.Quadratics;

namespace LargeScale.Benchmarks.Micro;

/// <summary>Each kernel on one thread, against its scalar form and a triad loop that moves as many bytes.</summary>
public class KernelBenchmarks
{
    private const string MatrixKind = "torsion";
    private const int InCache = 2500;

    private Kernel _kernel = null!;
    private Operands _operands = null!;
    private Triad _triad = null!;

    public static IEnumerable<string> Names => KernelsFor(Catalogue.Create(MatrixKind, InCache).Q).Select(kernel => kernel.Name);

    public static IEnumerable<int> Lengths => [InCache, MicroSuite.Size];

    [ParamsSource(nameof(Names))]
    public string Name { get; set; } = "";

    [ParamsSource(nameof(Lengths))]
    public int Length { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        CsrMatrix matrix = Catalogue.Create(MatrixKind, Length).Q;
        _kernel = KernelsFor(matrix).Single(kernel => kernel.Name == Name);
        _operands = new Operands(matrix.Rows);
        _operands.Check(_kernel);
        _triad = new Triad((int)(matrix.Rows * _kernel.Traffic.Bytes / Kernels.Triad.Traffic.Bytes));
    }

    [Benchmark(Baseline = true)]
    public double Scalar() => _kernel.Scalar(_operands);

    [Benchmark]
    public double Kernel()
    {
        using ThreadLimit limit = ThreadTeam.Limit(1);
        return _kernel.Fast(_operands);
    }

    [Benchmark]
    public void Triad()
    {
        using ThreadLimit limit = ThreadTeam.Limit(1);
        _triad.Run();
    }

    internal static IEnumerable<Action> Exercises() => Names.SelectMany(name =>
    {
        var small = new KernelBenchmarks { Name = name, Length = InCache };
        small.Prepare();
        return (Action[])[() => small.Scalar(), () => small.Kernel(), small.Triad];
    });

    private static IEnumerable<Kernel> KernelsFor(CsrMatrix matrix) =>
        KernelList.Dense.Concat(KernelList.Sparse(MatrixKind, matrix));
}
