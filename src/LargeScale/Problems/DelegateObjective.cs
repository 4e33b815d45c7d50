namespace LargeScale.Problems;

/// <summary>Presents a delegate as an objective. A solver keeps one and points it at each solve's delegate.</summary>
internal sealed class DelegateObjective(ValueAndGradient function) : IObjective
{
    public ValueAndGradient Function { get; set; } = function;

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => Function(x, gradient);
}
