namespace LargeScale.Traffic;

/// <summary>
/// The main loop: search for shortest paths, which measures the gap and adds routes; then move flow between routes.
/// </summary>
internal sealed class RouteGeneration(TrafficState traffic, RouteSearch search, AssignmentOptions options, Deadline deadline)
{
    // The solve gives up after this many iterations in which neither the gap nor the objective reached a new low.
    private const int Patience = 12;

    private readonly List<AssignmentProgress> _log = [];
    private int _lastProgress;
    private double _leastGap = double.PositiveInfinity;
    private double _leastObjective = double.PositiveInfinity;

    public IReadOnlyList<AssignmentProgress> Log => _log;

    /// <summary>The measure behind the last entry of the log.</summary>
    public GapMeasure Gap { get; private set; }

    /// <summary>Leaves the routes and volumes as they were at the last entry of the log.</summary>
    public AssignmentStatus Run()
    {
        var shifter = new FlowShifter(traffic);
        var targets = new Targets(options.Gap);
        search.RouteMissingPairs();
        if (options is { WarmStart: not null, MaxIterations: > 0 })
        {
            // A change first upsets the balance of the known routes. A search now would find routes that soon go stale.
            shifter.Improve(gap: 0, wantedExcess: double.PositiveInfinity, deadline);
            traffic.Load();
        }

        var gap = search.MeasureWhateverTheTime(targets.LeastSaving, deadline);
        while (true)
        {
            Record(gap);
            if (ReasonToStop() is { } status)
            {
                return status;
            }

            targets.Follow(gap);
            shifter.Improve(gap.RelativeGap, targets.WantedExcess, deadline);
            traffic.Load();
            if (search.TryMeasure(targets.LeastSaving, deadline) is not { } next)
            {
                ForEachOrigin(origin => origin.RestoreFlows());
                traffic.Load();
                return deadline.Cause;
            }

            gap = next;
        }
    }

    /// <summary>Logs an iteration that has ended at the present flows.</summary>
    public void Record(GapMeasure gap)
    {
        Gap = gap;
        ForEachOrigin(origin => origin.RememberFlows());
        var progress = new AssignmentProgress
        {
            Iteration = _log.Count,
            RelativeGap = gap.RelativeGap,
            Objective = traffic.GetObjective(),
            Routes = traffic.RouteCount,
            Elapsed = deadline.Elapsed,
        };
        if (progress.RelativeGap < 0.9 * _leastGap || progress.Objective < (1 - 1e-14) * _leastObjective)
        {
            _lastProgress = progress.Iteration;
            _leastGap = Math.Min(_leastGap, progress.RelativeGap);
            _leastObjective = Math.Min(_leastObjective, progress.Objective);
        }

        _log.Add(progress);
        options.Progress?.Invoke(progress);
    }

    private AssignmentStatus? ReasonToStop() => _log[^1] switch
    {
        var last when last.RelativeGap <= options.Gap => AssignmentStatus.Converged,
        _ when deadline.HasPassed => deadline.Cause,
        var last when last.Iteration >= options.MaxIterations => AssignmentStatus.IterationLimit,
        var last when last.Iteration - _lastProgress >= Patience => AssignmentStatus.PrecisionLimit,
        _ => null,
    };

    private void ForEachOrigin(Action<OriginRoutes> action)
    {
        foreach (var state in traffic.Classes)
        {
            ThreadTeam.For(state.Origins.Length, (at, _) => action(state.Origins[at]));
        }
    }
}
