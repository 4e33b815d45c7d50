namespace LargeScale.Formats;

/// <summary>A bound-constrained problem that was read from files, and whose parts fit together.</summary>
public sealed class BoxProblem
{
    private readonly double[] _vector;
    private readonly bool _isQuadratic;

    internal BoxProblem(CsrMatrix matrix, double[] vector, bool isQuadratic) =>
        (Matrix, _vector, _isQuadratic) = (matrix, vector, isQuadratic);

    /// <summary>Q of a quadratic, or A of a least-squares problem.</summary>
    public CsrMatrix Matrix { get; }

    /// <summary>The function to minimise. It is made when first asked for.</summary>
    public IObjective Objective =>
        field ??= _isQuadratic ? new QuadraticObjective(Matrix, _vector) : new LeastSquaresObjective(Matrix, _vector);

    /// <summary>The lower bounds.</summary>
    public double[] Lower { get; internal init; } = [];

    /// <summary>The upper bounds.</summary>
    public double[] Upper { get; internal init; } = [];

    /// <summary>The starting point, which need not lie within the bounds.</summary>
    public double[] Start { get; internal init; } = [];
}
