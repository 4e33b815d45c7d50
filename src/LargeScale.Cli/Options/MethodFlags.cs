using System.CommandLine;

namespace LargeScale.Cli.Options;

/// <summary>The options of <c>solve</c> that choose the parts of the method.</summary>
internal sealed class MethodFlags
{
    private readonly ChoiceOption<Framework> _framework = new("--framework", "Whether to take restricted steps.");
    private readonly ChoiceOption<StepMethod> _relaxingStep = new("--relaxing-step", "The direction of steps off a face.");
    private readonly ChoiceOption<StepMethod> _restrictedStep = new("--restricted-step", "The direction of steps on a face.");
    private readonly ChoiceOption<LineSearch> _lineSearch = new("--line-search", "Which points are acceptable.");
    private readonly ChoiceOption<RelaxationRule> _relaxationRule = new("--relaxation-rule", "When restricted steps end.");
    private readonly ChoiceOption<DroppingRule> _droppingRule = new("--dropping-rule", "Which bounds a relaxing step may leave.");

    public Option[] All => [_framework, _relaxingStep, _restrictedStep, _lineSearch, _relaxationRule, _droppingRule];

    public SolverOptions OptionsIn(ParseResult arguments) => new()
    {
        Framework = _framework.ValueIn(arguments) ?? default,
        RelaxingStep = _relaxingStep.ValueIn(arguments) ?? default,
        RestrictedStep = _restrictedStep.ValueIn(arguments) ?? default,
        LineSearch = _lineSearch.ValueIn(arguments) ?? default,
        RelaxationRule = _relaxationRule.ValueIn(arguments) ?? default,
        DroppingRule = _droppingRule.ValueIn(arguments) ?? default,
    };
}
