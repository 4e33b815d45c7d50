using LargeScale.Interior;
using LargeScale.Kernels;
using LargeScale.Problems;
using static LargeScale.Frameworks.SearchConstants;

namespace LargeScale.Frameworks;

/// <summary>
/// A step of truncated quadratic programming (section 5). Interior steps on the model go on until they have found most of its
/// decrease, and then a search backtracks until GA1 holds. The next model starts where they stopped.
/// </summary>
internal sealed class TruncatedStep(IConstrainedProblem problem, InteriorPoint interior, Budget budget, double distance)
{
    /// <summary>A model is left once its gap is this share of the decrease, and its residuals this share of theirs.</summary>
    private const double Truncation = 0.1;

    /// <summary>
    /// The gap is kept above this share of the decrease. Far below it, the next model could not change the face.
    /// </summary>
    private const double LeastGap = 0.01;

    /// <summary>An interior step below this length shows that the last model's point does not suit this one.</summary>
    private const double JammedLength = 0.1;

    /// <summary>
    /// A model that takes more interior steps than the first may be cycling. Beyond the second it has no solution.
    /// </summary>
    private const int BoldSteps = 20, MostSteps = 100;

    /// <summary>The first damping bounds a step to some times the size of x. It then moves by this factor.</summary>
    private const double FirstDamping = 0.1, DampingFactor = 10;

    /// <summary>
    /// Below the first of these, damping is lost in the system's own. Above the second, f has no finite Hessian.
    /// </summary>
    private const double LeastDamping = 1e-12, MostDamping = 1e20;

    /// <summary>With this damping a step is much like the shortest one onto the rows.</summary>
    private const double RestoringDamping = 10;

    /// <summary>A search that keeps less than this share of its step calls for more damping.</summary>
    private const double ShortLength = 0.3;

    /// <summary>
    /// The gradient is wrong if the values reject steps that the slopes accept, down to rounding and below this length.
    /// </summary>
    private const double DisputedLength = 1e-3;

    private readonly double[] _direction = LargeArray.Allocate<double>(problem.Space.Length), _y = new double[problem.Model.Rows];
    private double _damping = FirstDamping, _decrease = double.NaN;
    private bool _isFirst = true, _needsCentring, _isModelFeasible;

    /// <summary>
    /// Whether this step only mends the linear rows, at whatever cost in f. One does after a search that has held their mending
    /// up.
    /// </summary>
    private bool _restores;

    /// <summary>The share of its direction that the last step took.</summary>
    public double Length { get; private set; }

    /// <summary>Whether the last step lowered the merit by more than rounding, or had a new merit function.</summary>
    public bool HasProgressed { get; private set; }

    /// <summary>Whether f failed to fall where its gradient said that it must.</summary>
    public bool HasMetFault { get; private set; }

    private IRowModel Model => problem.Model;

    /// <summary>The size of x, or of the last step if that is more, in the metric.</summary>
    private double Size => Math.Max(distance, problem.Space.LargestMove(problem.X, Model.Metric));

    /// <summary>Takes a <see cref="CurvatureStep"/>, if there is one.</summary>
    public bool TryLeaveSaddle()
    {
        _decrease = double.NaN;
        Expand();
        _damping = FirstDamping;
        return _needsCentring = CurvatureStep.TryTake(problem, interior, Size);
    }

    /// <summary>False if no step can follow.</summary>
    public bool TryTake(in Residuals residuals, double goal)
    {
        HasProgressed = !_isFirst && Expand();
        (double usualDamping, _damping) = (_damping, _restores ? Math.Max(_damping, RestoringDamping) : _damping);
        if (FindDirection(residuals, goal) is not Merit start || !TrySearch(start))
        {
            return false;
        }

        (_isFirst, _decrease, _needsCentring) = (false, Math.Abs(start.Slope), false);
        distance = Length * problem.Space.LargestMove(_direction, Model.Metric);
        VectorKernels.Combine(1 - Length, _y, Length, interior.Y, _y);
        _damping = _restores ? usualDamping
            : Length >= 1 ? Math.Max(_damping / DampingFactor, LeastDamping)
            : Length >= ShortLength ? _damping
            : Math.Max(DampingFactor * _damping, _decrease / Length / SpringEnergy());
        _restores = !_restores && Length < ShortLength && residuals.Linear > FeasibleLoop.UsualTolerance;
        return true;
    }

    /// <summary>Moves the iterate to where <see cref="InteriorPoint.TryLand"/> takes a new model.</summary>
    public bool TryLand(int solves)
    {
        _decrease = double.NaN;
        Expand();
        Model.Damping = 0;
        if (!interior.TryLand(problem.Box, Model, solves))
        {
            return false;
        }

        Aim();
        if (problem.Try(_direction, 1) is not { Change: not double.NaN })
        {
            return false;
        }

        problem.Accept();
        return true;
    }

    private bool Expand()
    {
        bool isNew = problem.Expand(_y, _decrease);
        Model.Stiffen(0);
        VectorKernels.Multiply(1, Model.Springs, problem.X, _direction);
        double stiffness = Math.Max(
            new Space(problem.Gradient.Length).LargestForce(problem.Gradient, Model.Metric),
            problem.Space.LargestForce(_direction, Model.Metric)) / Size;
        Model.Stiffen(double.IsNormal(stiffness) ? stiffness : 1);
        return isNew;
    }

    private Merit Aim()
    {
        VectorKernels.Combine(1, interior.X, -1, problem.X, _direction);
        return problem.Aim(_direction, interior.Y);
    }

    private Merit? FindDirection(in Residuals residuals, double goal)
    {
        (double finest, double unsolved, bool isCentred) = (LeastGap * goal * residuals.GapScale, 1, _isFirst);
        double decrease = double.NaN;
        Model.Damping = _damping;
        interior.Refresh(Model);
        for (int steps = 0; steps < MostSteps; steps++)
        {
            if (!isCentred && (_needsCentring || (steps > 0 && interior.LastLength < JammedLength && interior.Pairs > 0)))
            {
                interior.MoveTo(problem.X, _y, Model);
                double gap = double.MaxNumber(_decrease, decrease);
                interior.Centre(problem.Box, double.MaxNumber(gap, finest) / Math.Max(1, interior.Pairs), Model.Springs, Model);
                (isCentred, unsolved) = (true, 1);
            }

            interior.IsCautious = steps >= BoldSteps;
            while (!interior.TryStep(problem.Box, Model, LeastGap * double.MaxNumber(decrease, LeastGap * finest)))
            {
                if (!budget.AllowsWork() || _damping > MostDamping)
                {
                    return null;
                }

                (Model.Damping, unsolved) = (_damping = Math.Max(DampingFactor * _damping, Math.Sqrt(LeastDamping)), 1);
                interior.Refresh(Model);
            }

            Merit start = Aim();
            (unsolved, decrease) = (unsolved * (1 - interior.LastLength), Math.Max(0, -start.Slope));
            bool isFeasible = Model.Infeasibility <= AllowedInfeasibility(residuals, goal);
            if (unsolved <= Truncation && (isFeasible || unsolved < goal)
                && interior.Gap <= Math.Max(Truncation * decrease, finest))
            {
                _isModelFeasible = isFeasible;
                return start;
            }
        }

        return null;
    }

    /// <summary>
    /// Rows that hold go on holding. Others must be mended, but no faster than the gap closes: where they leave no interior, that
    /// would drive the multipliers to infinity.
    /// </summary>
    private double AllowedInfeasibility(in Residuals residuals, double goal)
    {
        double byGap = Truncation * interior.Gap / residuals.GapScale;
        double most = Math.Max(residuals.Linear, Truncation * FeasibleLoop.UsualTolerance);
        return _restores ? Truncation * residuals.Linear
            : Math.Max(Truncation * Math.Max(residuals.Primal, goal), Math.Min(byGap, most));
    }

    /// <summary>Backtracks until GA1 holds. The rounding of a slope that is all but zero may give it either sign.</summary>
    private bool TrySearch(in Merit start)
    {
        double noise = MeritNoise * start.Size, allowed = start.Slope + ((1 - Gamma) * Math.Abs(start.Slope));
        bool isDisputed = false;
        Length = 1;
        for (int trial = 0; trial < MostTrials && problem.Try(_direction, Length) is Merit end; trial++)
        {
            double bySlopes = Length * (start.Slope + end.Slope) / 2;
            bool isNoise = Math.Abs(end.Change - bySlopes) <= noise;
            double change = isNoise ? bySlopes : end.Change;
            if (isNoise && isDisputed && Length < DisputedLength)
            {
                break;
            }

            if (change <= (_restores ? double.MaxValue : Length * allowed)
                || (isNoise && Math.Abs(start.Slope) + Math.Abs(end.Slope) <= Rounding * start.Size))
            {
                HasProgressed = _isModelFeasible && (HasProgressed || change < -noise);
                problem.Accept();
                return true;
            }

            isDisputed = bySlopes <= Length * allowed;
            double fraction = -start.Slope * Length / (2 * (change - (start.Slope * Length)));
            Length *= double.IsNaN(fraction) ? BlindFraction : Math.Clamp(fraction, FirstFraction, MostFraction);
        }

        HasMetFault = true;
        return false;
    }

    private double SpringEnergy()
    {
        double[] forces = new double[_direction.Length];
        VectorKernels.Multiply(1, Model.Springs, _direction, forces);
        return problem.Space.Dot(forces, _direction);
    }
}
