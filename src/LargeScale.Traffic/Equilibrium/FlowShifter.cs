using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Moves flow between the known routes, by posing box problems to the library's solver.</summary>
internal sealed class FlowShifter
{
    // Above this gap detours are long and seldom merge, so the origins take turns in boxes of a bounded size.
    private const double RoughGap = 2e-3;
    private const int RoutesPerRoughBox = 100_000;

    // Above this gap a second pass gains less than another search.
    private const double GapForSecondPass = 1e-2;

    // The damping as a multiple of the free variables' mean gradient. It keeps most of a Newton step inside the box.
    private const double DampingFactor = 15;

    // The face keeps changing, so more steps gain more than exact ones; and after many steps a fresh box gains more still.
    private const double NewtonTolerance = 0.1;
    private const int MaxProducts = 30;
    private const int MaxSteps = 30;

    // A box that runs out of steps is badly conditioned. From then on Newton steps are more exact, and more damped.
    private const double EffortGrowth = 1.4;
    private const double MaxEffort = 8;

    private readonly ShiftBox _box;
    private readonly DetourMatrix _matrix;
    private readonly ShiftedArcs _arcs;
    private readonly ShiftObjective _objective;
    private readonly SolverOptions _options;
    private readonly BoxSolver _solver = new();
    private readonly double _leastPce;
    private double[] _shifts = [];
    private double _wantedExcess;
    private double _effort = 1;

    public FlowShifter(TrafficState traffic)
    {
        _leastPce = traffic.Classes.Min(state => state.Pce);
        _box = new ShiftBox(traffic.Classes);
        _matrix = new DetourMatrix(traffic);
        _arcs = new ShiftedArcs(traffic, _matrix);
        _objective = new ShiftObjective(_box, _matrix, _arcs);
        _options = new SolverOptions
        {
            Tolerance = 0,
            ToleranceScale = ToleranceScale.Start,
            Framework = Framework.RelaxingAndRestricted,
            Direction = new GaussSeidel(traffic, _matrix, _arcs),
            RestrictedStep = StepMethod.TruncatedNewton,
            RelaxationRule = RelaxationRule.OneLongStep,
            MaxIterations = 2 * MaxSteps,
            Progress = Observe,
        };
    }

    /// <summary>Shifts flow until the cost paid above the best known routes is about <paramref name="wantedExcess"/>.</summary>
    public void Improve(double gap, double wantedExcess, Deadline deadline)
    {
        var spareRoutes = _box.Origins.Sum(origin => (long)origin.Routes.SpareRouteCount);
        var parts = gap > RoughGap ? (int)Math.Clamp(1 + (spareRoutes / RoutesPerRoughBox), 1, _box.Origins.Length) : 1;

        // The gap counts vehicles, and the box passenger-car equivalents.
        _wantedExcess = _leastPce * wantedExcess / parts;

        // A box stops short where a basic route has run dry, so a second pass chooses the basic routes afresh.
        var passes = parts > 1 || gap > GapForSecondPass ? 1 : 2;
        for (var turn = 0; turn < passes * parts && !deadline.HasPassed; turn++)
        {
            SolveBox(Parts.Of(_box.Origins.Length, turn % parts, parts), deadline);
        }
    }

    private void SolveBox(Range origins, Deadline deadline)
    {
        _box.Collect(origins);
        _matrix.Build(_box);
        var shifts = Buffers.Cleared(ref _shifts, _box.Detours.Length);
        var options = _options with
        {
            ConjugateGradientTolerance = NewtonTolerance / _effort,
            MaxConjugateGradientIterations = (int)(MaxProducts * _effort),
            TimeLimit = deadline.Remaining,
        };
        var result = _solver.Solve(_objective, _box.Lower, _box.Upper, shifts, options, deadline.Cancellation);
        _effort = result.Iterations < MaxSteps ? _effort : Math.Min(EffortGrowth * _effort, MaxEffort);
        _arcs.Commit(shifts);
        _box.Apply(_shifts);
    }

    /// <summary>Stops the solver once the box's own gap is small enough, and keeps the damping on the gradient's scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Observe(SolverProgress progress)
    {
        ReadOnlySpan<double> x = progress.X, gradient = progress.Gradient, lower = _box.Lower, upper = _box.Upper;
        double excess = 0, pull = 0, totalRoom = double.Epsilon;
        for (var column = 0; column < x.Length; column++)
        {
            var (below, above) = (x[column] - lower[column], upper[column] - x[column]);
            var room = Math.Min(below, above);
            excess += Math.Max(gradient[column] * below, -gradient[column] * above);
            pull += Math.Abs(gradient[column]) * room;
            totalRoom += room;
        }

        _objective.Damping = DampingFactor * _effort * pull / totalRoom;

        // A projected Newton step unsettles the stiffest links, so a box that runs out of steps ends on a sweep.
        return excess > _wantedExcess && (progress.Iteration < MaxSteps || progress.IsRestricted);
    }
}
