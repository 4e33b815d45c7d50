using LargeScale.Cholesky;
using LargeScale.Tests.Quadratics;

namespace LargeScale.Tests.Linear;

public class CholeskyTests
{
    private static CsrMatrix Named(string kind) => kind switch
    {
        "one" => Graphs.Grid(1, 1),
        "line" => Graphs.Grid(500, 1),
        "square" => Graphs.Grid(190, 2),
        "shuffled" => Graphs.Disguised(Graphs.Grid(60, 2), isShuffled: true, decades: 2),
        "cube" => Graphs.Grid(14, 3),
        "solid" => SparseKind.Solid(30),
        "islands" =>
            Graphs.Laplacian(900, [.. Enumerable.Range(0, 900).SelectMany(i => new[] { (i, -1, 1.0), (i, i / 9 * 9, 2.0) })]),
        "bipartite" => Graphs.Laplacian(
            740, [(0, -1, 1e3), .. Enumerable.Range(0, 700).SelectMany(i => Enumerable.Range(700, 40).Select(j => (i, j, 1.0)))]),
        _ => Graphs.Expander(1500),
    };

    [Theory]
    [InlineData("one")]
    [InlineData("line")]
    [InlineData("square")]
    [InlineData("shuffled")]
    [InlineData("cube")]
    [InlineData("solid")]
    [InlineData("islands")]
    [InlineData("bipartite")]
    [InlineData("expander")]
    public void APlantedAnswerComesBackWithTheSameBitsOnAnyThreads(string kind)
    {
        CsrMatrix a = Named(kind);
        var random = new Random(3);
        double[] shift =
            [.. Enumerable.Range(1, a.Rows).Select(i => i % 7 == 0 ? double.PositiveInfinity : i % 2 * random.NextDouble())];
        double[] planted = [.. shift.Select(entry => double.IsFinite(entry) ? random.NextDouble() : 0)],
            image = new double[a.Rows];
        a.Multiply(planted, image);
        double[] Solve(int threads)
        {
            using ThreadLimit limit = ThreadTeam.Limit(threads);
            double[] x = [.. image.Select((entry, i) => double.IsFinite(shift[i]) ? entry + (shift[i] * planted[i]) : 5)];
            ShiftedFactor factor = ShiftedFactor.Analyse(a, () => true)!;
            Assert.Equal(Definiteness.Definite, factor.Factor(0, shift, () => true));
            factor.Solve(x, x);
            return x;
        }

        double[] alone = Solve(1);
        Assert.Equal(planted, alone, (p, q) => Math.Abs(p - q) < 1e-9);
        Assert.Equal(alone, Solve(3));
    }

    [Fact]
    public void OneAnalysisTellsEachShiftsDefinitenessAndSurvivesAnInterruption()
    {
        CsrMatrix a = Graphs.Grid(100, 2);
        ShiftedFactor factor = ShiftedFactor.Analyse(a, () => true)!;
        Assert.Equal(Definiteness.Indefinite, factor.Factor(0, Functions.Repeat(-0.1, a.Rows), () => true));
        Assert.Equal(Definiteness.Unknown, factor.Factor(0, new double[a.Rows], () => false));
        Assert.Equal(Definiteness.Definite, factor.Factor(0, new double[a.Rows], () => true));
        Assert.Null(ShiftedFactor.Analyse(a, () => false));
    }

    [Theory]
    [InlineData("square")]
    [InlineData("expander")]
    public void AQuasiDefiniteMatrixIsSolvedAndItsNegativeEigenvaluesCounted(string kind)
    {
        CsrMatrix a = Named(kind);
        double[] shift = [.. Enumerable.Range(0, a.Rows).Select(i => i % 3 == 0 ? -3 * a.View.DiagonalOf(i) : 0.1)];
        double[] planted = [.. shift.Select((_, i) => Math.Sin(i))], x = new double[a.Rows];
        a.Multiply(planted, x);
        x = [.. x.Select((entry, i) => entry + (shift[i] * planted[i]))];
        ShiftedFactor factor = ShiftedFactor.AnalyseSaddle(a, a.Rows, stabilityWorth: 1, () => true)!;

        factor.Factor(0, shift, () => true);
        factor.Solve(x, x);
        Assert.Equal(shift.Count(entry => entry < 0), factor.NegativePivots);
        Assert.Equal(planted, x, (p, q) => Math.Abs(p - q) < 1e-9);
    }

    [Fact]
    public void LeavesUnderDenseRowsShareFronts()
    {
        CsrMatrix a = Named("bipartite");
        Assert.InRange(new Supernodes(new EliminationTree(a, [.. Enumerable.Range(0, a.Rows)])).Sizes.Length, 1, a.Rows / 20);
    }

    [Fact]
    public void ASingularSystemThatIsConsistentIsSolved()
    {
        CsrMatrix a = Graphs.Laplacian(3, [(0, 1, 1), (1, 2, 1)]);
        ShiftedFactor factor = ShiftedFactor.Analyse(a, () => true)!;
        double[] x = [1, 0, -1], image = new double[3];
        Assert.Equal(Definiteness.Singular, factor.Factor(0, new double[3], () => true));
        factor.Solve(x, x);
        a.Multiply(x, image);
        Assert.Equal([1, 0, -1], image, (p, q) => Math.Abs(p - q) < 1e-12);
    }
}
