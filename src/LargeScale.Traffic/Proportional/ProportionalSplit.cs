namespace LargeScale.Traffic;

/// <summary>Replaces an equilibrium's flows by those of the route flows of greatest entropy, which are proportional.</summary>
internal sealed class ProportionalSplit
{
    /// <summary>At this gap, routes that tie stand out from those that nearly do.</summary>
    public const double SharpGap = 1e-14;

    // Routes tie within this share of the mean trip's cost. A time may rise by a small part of that, so that ties stay ties.
    private const double TieShare = 1e-10, RisePerTie = 0.01;

    // The volumes are matched to this share of the largest, and further if the gap needs it.
    private const double MismatchShare = 1e-8;

    // The gap falls in proportion to the mismatch. Each round aims this far below what the wanted gap would allow.
    private const double Margin = 0.1;
    private const int MostRounds = 4;

    // The Hessian is singular. Damping by this share of the mismatch keeps Newton's steps short where flows are tiny.
    private const double DampingShare = 0.1;

    // L-BFGS copes with shares that change by orders of magnitude. Newton's steps go on where the dual's rounding stops it.
    private static readonly SolverOptions Approach = new()
    {
        Tolerance = 0,
        ToleranceScale = ToleranceScale.Start,
        Framework = Framework.RelaxingOnly,
        RelaxingStep = StepMethod.Lbfgs,
    };

    private static readonly SolverOptions Finish = Approach with
    {
        RelaxingStep = StepMethod.TruncatedNewton,
        ConjugateGradientTolerance = 0.1,
        MaxConjugateGradientIterations = 100,
        MaxIterations = 100,
    };

    private readonly TrafficState _traffic;
    private readonly VolumeLimits _limits;
    private readonly EntropyDual _dual;
    private readonly double _wantedGap, _tolerance;

    public ProportionalSplit(TrafficState traffic, Hierarchy? hierarchy, double totalCost, double wantedGap)
    {
        var trips = traffic.Classes.Sum(state => state.Demand);
        var tie = trips > 0 ? totalCost / trips * Math.Clamp(wantedGap, SharpGap, TieShare) : 0;
        (_traffic, _wantedGap, Multipliers) = (traffic, wantedGap, new double[traffic.Graph.ArcCount]);
        _tolerance = MismatchShare * traffic.Points.Select(point => point.Volume).DefaultIfEmpty().Max();
        Classes = Array.ConvertAll(traffic.Classes, state => new ClassBushes(traffic, state, hierarchy, tie));
        var table = new ChoiceTable(traffic.Graph.ArcCount);
        foreach (var bushes in Classes)
        {
            Array.ForEach(bushes.InGroups(group => ChoiceFinder.Find(bushes.Graph, group, bushes.State.Pce)), table.Add);
        }

        _limits = new VolumeLimits(traffic, table.View, RisePerTie * tie, _tolerance);
        _dual = new EntropyDual(table, _limits.Volumes, leastCurvature: _tolerance);
    }

    public ClassBushes[] Classes { get; }

    /// <summary>By arc. A route's share of its pair's trips is proportional to exp(−Σ multipliers).</summary>
    public double[] Multipliers { get; }

    /// <summary>Loads the network with proportional flows.</summary>
    /// <returns>Their gap; or null, with the equilibrium's own flows in place, if they missed the wanted one.</returns>
    public GapMeasure? TryLoad(RouteSearch search, Deadline deadline)
    {
        var goal = _tolerance;
        for (var round = 0; round < MostRounds; round++)
        {
            var mismatch = MatchVolumes(round == 0 ? Approach : Finish, goal, deadline);
            if (deadline.HasPassed)
            {
                break;
            }

            if (mismatch <= _tolerance)
            {
                var gap = search.Substitute(Array.ConvertAll(Classes, Load), deadline);
                if (gap.RelativeGap <= _wantedGap)
                {
                    return gap;
                }

                _traffic.Load();
                goal = Margin * mismatch * _wantedGap / gap.RelativeGap;
            }
        }

        return null;
    }

    /// <returns>The mismatch that is left.</returns>
    private double MatchVolumes(SolverOptions method, double goal, Deadline deadline)
    {
        bool GoesOn(SolverProgress progress)
        {
            var mismatch = _limits.Mismatch(progress.X, progress.Gradient);
            _dual.Damping = DampingShare * mismatch;
            return mismatch > goal;
        }

        var options = method with { TimeLimit = deadline.Remaining, Progress = GoesOn };
        BoxSolver.Minimize(_dual, _limits.Lower, _limits.Upper, Multipliers, options, deadline.Cancellation);
        var gradient = new double[Multipliers.Length];
        _dual.Evaluate(Multipliers, gradient);
        return _limits.Mismatch(Multipliers, gradient);
    }

    private double[] Load(ClassBushes bushes) => bushes.SumByArc((group, flows) =>
    {
        foreach (var bush in group)
        {
            bush.Split(Multipliers);
            bush.AddFlowsTo(flows);
        }
    });
}
