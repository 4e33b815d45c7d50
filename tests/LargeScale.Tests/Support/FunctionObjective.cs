namespace LargeScale.Tests;

/// <summary>A delegate as an objective.</summary>
internal sealed class FunctionObjective(ValueAndGradient function) : IObjective
{
    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient) => function(x, gradient);
}
