using System.CommandLine;
using LargeScale.Cli.Hosting;

namespace LargeScale.Cli.Options;

/// <summary>The options of <c>solve</c> that turn least squares into another regression.</summary>
internal sealed class RegressionFlags
{
    private readonly ChoiceOption<Loss> _loss = new("--loss", "What a row of A costs; squares by default.");
    private readonly NumberOption _threshold = new("--huber-threshold", "D", "Where Huber's loss turns linear. [default: 1]");
    private readonly NumberOption _ridge = new("--ridge", "R", "Add R |x|^2 / 2.");
    private readonly NumberOption _l1 = new("--l1", "L", "Add L times the sum of the sizes of x.");
    private readonly TextOption _weights = new("--weights", "FILE|NUMBER", "A factor on each row's loss.");
    private readonly SwitchOption _intercept = new("--intercept", "Add a last variable to every row, with no penalty.");

    public Option[] All => [_loss, _threshold, _ridge, _l1, _weights, _intercept];

    public string? WeightsIn(ParseResult arguments) => _weights.ValueIn(arguments);

    /// <summary>Null if the options leave least squares as it is.</summary>
    public RegressionTerms? TermsIn(ParseResult arguments)
    {
        var plain = new RegressionTerms();
        var threshold = _threshold.ValueIn(arguments);
        var terms = new RegressionTerms
        {
            Loss = _loss.ValueIn(arguments) ?? plain.Loss,
            HuberThreshold = threshold ?? plain.HuberThreshold,
            Ridge = _ridge.ValueIn(arguments) ?? 0,
            L1 = _l1.ValueIn(arguments) ?? 0,
            HasIntercept = _intercept.ValueIn(arguments),
        };
        return threshold is not null && terms.Loss != Loss.Huber
            ? throw new UsageException("--huber-threshold needs --loss huber.")
            : threshold == 0 ? throw new UsageException("--huber-threshold must be above 0.")
            : terms == plain ? null
            : terms;
    }
}
