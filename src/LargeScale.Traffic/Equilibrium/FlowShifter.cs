using System.Runtime.CompilerServices;

namespace LargeScale.Traffic;

/// <summary>Moves flow between the known routes, by posing box problems to the library's solver.</summary>
internal sealed class FlowShifter
{
    private readonly TrafficState _traffic;
    private readonly Detours _detours;
    private readonly DetourMatrix _matrix;
    private readonly ShiftObjective _objective;
    private readonly SolverOptions _options;
    private readonly BoxSolver _solver = new();
    private double[] _shifts = [];
    private double _wantedExcess;

    public FlowShifter(TrafficState traffic)
    {
        _traffic = traffic;
        _detours = new Detours(traffic.Classes);
        _matrix = new DetourMatrix(traffic);
        _objective = new ShiftObjective(traffic, _matrix, _detours) { Damping = 0.1 };
        _options = new SolverOptions
        {
            Tolerance = 0,
            ToleranceScale = ToleranceScale.Start,
            Framework = 1 > 0 ? Framework.RelaxingAndRestricted : Framework.RelaxingOnly,
            Direction = new GaussSeidel(traffic, _matrix, _objective) { Sweeps = 2 },
            Preconditioner = _objective,
            RelaxationRule = RelaxationRule.OneLongStep,
            ConjugateGradientTolerance = 0.1,
            MaxConjugateGradientIterations = 30,
            MaxIterations = 30,
            Progress = Observe,
        };
    }

    public void Improve(GapMeasure gap, Deadline deadline)
    {
        var boxes = gap.RelativeGap < 1e-2 ? 2 : 1;
        for (var box = 0; box < boxes && !deadline.HasPassed; box++)
        {
            _wantedExcess = 0.02 * gap.Excess;
            SolveBox(deadline);
        }
    }

    private void SolveBox(Deadline deadline)
    {
        _detours.Collect();
        _matrix.Build(_detours);
        _objective.Reset();
        var shifts = Buffers.Cleared(ref _shifts, _detours.Count);
        var options = _options with { TimeLimit = deadline.Remaining };
        SolveResult result;
        result = _solver.Solve(_objective, _detours.Lower, _detours.Upper, shifts, options, deadline.Cancellation);
        _objective.MoveTo(shifts);
        _objective.Points.CopyTo(_traffic.Points, 0);
        _detours.Apply(_shifts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Observe(SolverProgress progress)
    {
        if (progress.IsRestricted)
        {
            _objective.Damping = Math.Clamp(_objective.Damping * (progress.StepLength >= 1 ? 0.2 : 4), 1e-8, 10);
        }

        ReadOnlySpan<double> x = progress.X, gradient = progress.Gradient, lower = _detours.Lower, upper = _detours.Upper;
        var excess = 0.0;
        for (var column = 0; column < x.Length; column++)
        {
            excess += Math.Max(gradient[column] * (x[column] - lower[column]), gradient[column] * (x[column] - upper[column]));
        }

        return excess > _wantedExcess;
    }
}
