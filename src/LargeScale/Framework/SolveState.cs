using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Frameworks;

/// <summary>The problem and the points that all parts of one solve share. It is the only caller of the objective.</summary>
internal sealed class SolveState
{
    private const double SteepestSlope = 1e300;

    private readonly Scratch<double> _lower = new();
    private readonly Scratch<double> _upper = new();
    private IObjective? _objective;
    private bool _trialHoldsPrevious;

    public IObjective Objective => _objective ?? throw new InvalidOperationException("No solve is running.");

    public SolverOptions Options { get; private set; } = SolverOptions.Default;

    public Budget Budget { get; } = new();

    public Box Box => new(_lower.Span, _upper.Span);

    public int Dimension { get; private set; }

    /// <summary>The iterate, which is the best point so far.</summary>
    public Point Current { get; private set; } = new();

    /// <summary>The point that a line search is trying.</summary>
    public Point Trial { get; private set; } = new();

    /// <summary>Room for a point that is needed only briefly.</summary>
    public Point Spare { get; private set; } = new();

    /// <summary>The iterate before the current one, until the next line search overwrites it.</summary>
    public Point? Previous => _trialHoldsPrevious ? Trial : null;

    /// <summary>The move that led to the current point.</summary>
    public Move LastMove { get; private set; }

    /// <summary>Calls of the user's function that one value and gradient takes.</summary>
    public long EvaluationCost => Objective is DifferencedObjective differenced ? differenced.Cost : 1;

    public void Begin(IObjective objective, in Box box, ReadOnlySpan<double> start, SolverOptions options)
    {
        (_objective, Options, Dimension, LastMove, _trialHoldsPrevious) = (objective, options, start.Length, default, false);
        VectorKernels.Copy(box.Lower, _lower.Resize(Dimension));
        VectorKernels.Copy(box.Upper, _upper.Resize(Dimension));
        Current.Resize(Dimension);
        Trial.Resize(Dimension);
        Spare.Resize(Dimension);
        StepKernels.Project(box, start, Current.X);
    }

    /// <summary>Lets go of the user's objects, which an idle solver has no business keeping alive.</summary>
    public void End() => (_objective, Options) = (null, SolverOptions.Default);

    /// <summary>Evaluates the start. A value is owed even when the budget cannot pay for a differenced gradient.</summary>
    public void EvaluateStart()
    {
        if (Objective is DifferencedObjective differenced && !Budget.Affords(differenced.Cost))
        {
            Current.Value = differenced.Value(Current.X);
            Current.Gradient.Clear();
            Current.Arrival = new Arrival(0, double.NaN, double.NaN, 0, IsFinite: true);
            Budget.Evaluations++;
            Budget.Stop(SolveStatus.EvaluationLimit);
            return;
        }

        Evaluate(Current);
    }

    /// <summary>Fills in the value and gradient at the point's x, unless the budget has run out.</summary>
    public bool TryEvaluate(Point point)
    {
        if (!Budget.AllowsEvaluations(EvaluationCost))
        {
            return false;
        }

        Evaluate(point);
        return true;
    }

    /// <summary>Puts the trial point at P(x + λd).</summary>
    public Step PlaceTrial(double lambda, ReadOnlySpan<double> direction)
    {
        _trialHoldsPrevious = false;
        return StepKernels.Move(Box, Current.X, Current.Gradient, lambda, direction, Trial.X);
    }

    /// <summary>Exchanges the trial and the spare point, to keep a good trial while a better one is sought.</summary>
    public void SwapTrialWithSpare() => (Trial, Spare) = (Spare, Trial);

    /// <summary>Makes the trial point the iterate.</summary>
    public void Accept(in Move move)
    {
        (Current, Trial, LastMove, _trialHoldsPrevious) = (Trial, Current, move, true);
        Budget.Iterations++;
    }

    /// <summary>Starts afresh from the spare point.</summary>
    public void RestartAtSpare() => (Current, Spare) = (Spare, Current);

    private void Evaluate(Point point)
    {
        point.Value = Objective.Evaluate(point.X, point.Gradient);
        Budget.Evaluations = Objective is DifferencedObjective differenced ? differenced.Calls : Budget.Evaluations + 1;
        point.Arrival = StepKernels.Arrive(Box, Current.X, point.X, point.Gradient);
        if (!point.Arrival.IsFinite)
        {
            TameHeldGradient(point);
            point.Arrival = StepKernels.Arrive(Box, Current.X, point.X, point.Gradient);
        }
    }

    /// <summary>
    /// An infinite slope that presses a variable against its bound, as √x has at 0, is no fault, and nor is any slope of a
    /// fixed variable. Finite numbers stand in for them, which a step of zero leaves out of every sum.
    /// </summary>
    private void TameHeldGradient(Point point)
    {
        Span<double> x = point.X, g = point.Gradient;
        Box box = Box;
        for (int i = 0; i < x.Length; i++)
        {
            if (!double.IsFinite(g[i]) && (box.Binds(i, x[i], g[i]) || box.Lower[i] == box.Upper[i]))
            {
                g[i] = double.IsNaN(g[i]) ? 0 : Math.CopySign(SteepestSlope, g[i]);
            }
        }
    }
}
