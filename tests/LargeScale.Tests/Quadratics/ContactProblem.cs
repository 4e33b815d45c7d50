using LargeScale.Kernels;

namespace LargeScale.Tests.Quadratics;

/// <summary>A membrane on a graph, pressed against a flat ceiling that much of it touches.</summary>
internal sealed class ContactProblem
{
    private readonly double[] _load;

    public ContactProblem(string kind)
    {
        Matrix = Graphs.Named(kind);
        double[] diagonal = new double[Matrix.Rows];
        SparseKernels.Diagonal(Matrix.View, diagonal);
        double[] scale = [.. diagonal.Select(Math.Sqrt)];
        double pressure = kind switch { "line" => 2e-8, "cube" => 5e-3, _ => 2e-4 };
        _load = [.. scale.Select((s, i) => s * (kind == "expander" ? Math.Sin(i * 1.7) : -pressure))];
        (Lower, Upper) = (new double[Matrix.Rows], [.. scale.Select(s => 1 / s)]);
        Objective = new QuadraticObjective(Matrix, _load);
    }

    public CsrMatrix Matrix { get; }

    public QuadraticObjective Objective { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public (SolveResult Result, double[] X) Solve(SolverOptions? options = null, BoxSolver? solver = null)
    {
        double[] x = new double[Matrix.Rows];
        return ((solver ?? new BoxSolver()).Solve(Objective, Lower, Upper, x, options), x);
    }

    /// <summary>‖pg(x)‖ / ‖pg(P(0))‖ by plain loops.</summary>
    public double Residual(double[] x) => ProjectedNorm(x) / ProjectedNorm(Lower);

    private double ProjectedNorm(double[] x)
    {
        double squares = 0;
        for (int i = 0; i < x.Length; i++)
        {
            Assert.InRange(x[i], Lower[i], Upper[i]);
            double g = _load[i];
            for (int k = Matrix.RowStarts[i]; k < Matrix.RowStarts[i + 1]; k++)
            {
                g += Matrix.Values[k] * x[Matrix.ColumnIndices[k]];
            }

            squares += (x[i] == Lower[i] && g > 0) || (x[i] == Upper[i] && g < 0) ? 0 : g * g;
        }

        return Math.Sqrt(squares);
    }
}
