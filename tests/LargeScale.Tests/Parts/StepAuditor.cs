using LargeScale.Frameworks;
using LargeScale.Tests.Standard;

namespace LargeScale.Tests.Parts;

/// <summary>Watches a solve and checks each step against the paper's definitions, with values and gradients of its own.</summary>
internal sealed class StepAuditor
{
    private readonly StandardProblem _problem;
    private readonly SolverOptions _options;
    private Visit _last;
    private double _largestNorm;
    private int _majorIterations;
    private bool _hasLongStep;

    public StepAuditor(StandardProblem problem, SolverOptions options)
    {
        (_problem, _options) = (problem, options);
        _last = At(problem.FeasibleStart());
        _largestNorm = Norm(_last.Gradient);
    }

    public bool Check(SolverProgress progress)
    {
        Visit next = At(progress.X.ToArray());
        double[] step = [.. next.X.Zip(_last.X, (to, from) => to - from)];
        double slope = Dot(_last.Gradient, step), rounding = 1e-13 * (1 + Math.Abs(_last.Value));
        Assert.True(Variables.All(i => _problem.Lower[i] <= next.X[i] && next.X[i] <= _problem.Upper[i]), "feasible");
        Assert.True(slope < 0 && progress.Change < 0, "a descent step");
        Assert.True(next.Value <= _last.Value + (SearchConstants.Gamma * slope) + rounding, "GA1");

        bool isLong = Dot(next.Gradient, step) >= SearchConstants.Beta * (1 + 1e-9) * slope;
        if (_options.LineSearch == LineSearch.GoldsteinArmijo)
        {
            Assert.True(isLong || Variables.Any(i => step[i] != 0 && IsActive(next, i)), "GA2, or the step to the nearest bound");
        }

        int[] dropped = [.. Variables.Where(i => IsActive(_last, i) && step[i] != 0)];
        if (progress.IsRestricted)
        {
            Assert.True(_options.Framework == Framework.RelaxingAndRestricted && dropped.Length == 0, "a restricted step");
            _hasLongStep |= isLong || _options.LineSearch != LineSearch.GoldsteinArmijo;
        }
        else
        {
            CheckDroppingRule(dropped);
            CheckRelaxationRule();
            (_majorIterations, _hasLongStep) = (_majorIterations + 1, false);
        }

        (_last, _largestNorm) = (next, Math.Max(_largestNorm, Norm(next.Gradient)));
        return true;
    }

    private IEnumerable<int> Variables => Enumerable.Range(0, _problem.Dimension);

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double Norm(double[] a) => Math.Sqrt(Dot(a, a));

    /// <summary>Definition 4.1.</summary>
    private void CheckDroppingRule(int[] dropped)
    {
        double Multiplier(int i) => _last.X[i] == _problem.Lower[i] ? _last.Gradient[i] : -_last.Gradient[i];
        if (_options.DroppingRule == DroppingRule.Multiplier && dropped.Length > 0)
        {
            double mostNegative = Variables.Where(i => IsActive(_last, i)).Min(Multiplier);
            Assert.True(
                dropped.All(i => Multiplier(i) <= _options.DroppingFraction * mostNegative), "the multiplier dropping rule");
        }
    }

    /// <summary>Definition 3.4: what must hold before constraints are relaxed again, unless the face is solved.</summary>
    private void CheckRelaxationRule()
    {
        double reduced = Norm([.. Variables.Where(i => !IsActive(_last, i)).Select(i => _last.Gradient[i])]) / _largestNorm;
        bool holds = _options.RelaxationRule switch
        {
            RelaxationRule.ForcingSequence => reduced <= 1 / Math.Sqrt(_majorIterations),
            RelaxationRule.OneLongStep => _hasLongStep,
            RelaxationRule.ExactMinimization => _problem.Name == MixProblems.Indefinite,
            _ => true,
        };
        Assert.True(holds || _majorIterations == 0 || reduced <= 1e-10, "the relaxation rule");
    }

    private bool IsActive(Visit point, int i) => point.X[i] == _problem.Lower[i] || point.X[i] == _problem.Upper[i];

    private Visit At(double[] x)
    {
        double[] gradient = new double[x.Length];
        return new Visit(x, _problem.Function(x, gradient), gradient);
    }

    private sealed record Visit(double[] X, double Value, double[] Gradient);
}
