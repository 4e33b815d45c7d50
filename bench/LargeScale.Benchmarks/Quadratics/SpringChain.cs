namespace LargeScale.Benchmarks.Quadratics;

/// <summary>A loaded chain of springs between two walls, whose middle rests on a stop. It offers a gradient only.</summary>
internal sealed class SpringChain : IObjective
{
    private readonly CsrMatrix _stiffness;
    private readonly double[] _load;

    public SpringChain(int variables)
    {
        var springs = new Springs(variables);
        springs.Anchor(0, 1);
        springs.Anchor(variables - 1, 1);
        for (int node = 1; node < variables; node++)
        {
            springs.Join(node - 1, node, 1 + (node % 3));
        }

        _stiffness = springs.ToMatrix();
        _load = [.. Enumerable.Repeat(-1.0, variables)];
        Lower = new double[variables];
        Upper = [.. Enumerable.Repeat(variables * variables / 16.0, variables)];
        Quadratic = new QuadraticObjective(_stiffness, _load);
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The same function, with its matrix.</summary>
    public QuadraticObjective Quadratic { get; }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => Quadratic.Evaluate(x, gradient);

    public void Check(double[] x) => new QuadraticCheck(_stiffness, _load, Lower, Upper).RequireSolved(x);
}
