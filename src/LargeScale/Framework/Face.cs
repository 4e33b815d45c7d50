using LargeScale.Kernels;

namespace LargeScale.Frameworks;

/// <summary>The variables that a step may move, and their scales. It applies the dropping rules of section 4.</summary>
internal sealed class Face(SolveState state)
{
    /// <summary>ε is at most this share of the size of x.</summary>
    private const double WidestEpsilon = 1e-3;

    private readonly Scratch<double> _scales = new();
    private readonly Scratch<double> _weights = new();
    private int _scaledAt;
    private bool _isSelected;
    private bool _mayRescale;
    private int _freeCount;
    private double _epsilon;

    /// <summary>Whether the step must stay on every bound that x touches.</summary>
    public bool IsRestricted { get; private set; }

    /// <summary>Whether <see cref="Weights"/> come from the Hessian's diagonal, rather than being 1.</summary>
    public bool IsScaled => state.Objective is IHessianDiagonal;

    /// <summary>0 for a variable that is held; an estimate of 1/Hᵢᵢ for one that is free.</summary>
    public ReadOnlySpan<double> Weights
    {
        get
        {
            Select();
            return _weights.Span;
        }
    }

    /// <summary>The weight that each variable has when it is free.</summary>
    public ReadOnlySpan<double> Scales => UpdateScales();

    public int FreeCount
    {
        get
        {
            Select();
            return _freeCount;
        }
    }

    private DroppingRule Rule => IsRestricted ? DroppingRule.ProjectedGradient : state.Options.DroppingRule;

    public void Begin()
    {
        _scales.Resize(state.Dimension);
        _weights.Resize(state.Dimension);
        _scaledAt = -1;
        _mayRescale = !IsScaled && state.Current.LeastNonzeroSize() < 1e-4 * state.Current.Arrival.Size;
    }

    /// <summary>
    /// Measures each variable in units of its own size from now on. This is a last resort, once in a solve, for a start
    /// whose sizes differ so much that a step in the large variables is lost beside the small ones' gradient.
    /// </summary>
    public bool TryRescale()
    {
        if (!_mayRescale)
        {
            return false;
        }

        UpdateScales();
        ReadOnlySpan<double> x = state.Current.X;
        for (int i = 0; i < x.Length; i++)
        {
            double share = x[i] == 0 ? 1 : Math.Max(1e-30, Math.Abs(x[i]) / state.Current.Arrival.Size);
            _scales.Span[i] = share * share;
        }

        _mayRescale = false;
        return true;
    }

    /// <summary>Starts a step from the current point. The face itself is worked out only if the step asks for it.</summary>
    public void BeginStep(bool isRestricted) => (IsRestricted, _isSelected) = (isRestricted, false);

    /// <summary>Makes a direction that was computed with no regard to the face obey the dropping rule.</summary>
    public void Confine(Span<double> direction)
    {
        if (Rule == DroppingRule.Multiplier)
        {
            FaceKernels.Combine(Weights, 1, direction, 0, direction, direction, direction);
        }
    }

    /// <summary>
    /// Completes a direction under the ε-active rule. The variables that were held near a bound take a gradient step,
    /// and none within ε of a bound overshoots it, so that the step to the nearest bound is never short.
    /// </summary>
    public void MoveEpsilonActive(Span<double> direction)
    {
        if (Rule != DroppingRule.EpsilonActive)
        {
            return;
        }

        ReadOnlySpan<double> weights = Weights, x = state.Current.X, g = state.Current.Gradient;
        Box box = state.Box;
        double length = GradientStepLength();
        for (int i = 0; i < x.Length; i++)
        {
            double d = weights[i] > 0 ? direction[i] : -length * _scales.Span[i] * g[i];
            double room = (d < 0 ? box.Lower[i] : box.Upper[i]) - x[i];
            direction[i] = Math.Abs(room) <= Math.Min(_epsilon, Math.Abs(d)) ? room : d;
        }
    }

    private void Select()
    {
        if (_isSelected)
        {
            return;
        }

        Point point = state.Current;
        double leastPull = IsRestricted ? double.PositiveInfinity
            : Rule == DroppingRule.Multiplier
                ? state.Options.DroppingFraction * FaceKernels.StrongestPull(state.Box, point.X, point.Gradient)
                : 0;
        _freeCount = FaceKernels.Select(state.Box, point.X, point.Gradient, Scales, leastPull, _weights.Span);
        if (Rule == DroppingRule.EpsilonActive)
        {
            HoldEpsilonActive();
        }

        _isSelected = true;
    }

    /// <summary>Bertsekas's choice of ε: the length of a gradient step, so that it vanishes only at an optimal point.</summary>
    private void HoldEpsilonActive()
    {
        ReadOnlySpan<double> x = state.Current.X, g = state.Current.Gradient;
        Span<double> weights = _weights.Span;
        Box box = state.Box;
        double length = GradientStepLength(), longest = 0;
        for (int i = 0; i < x.Length; i++)
        {
            double end = Math.Clamp(x[i] - (length * weights[i] * g[i]), box.Lower[i], box.Upper[i]);
            longest = Math.Max(longest, Math.Abs(end - x[i]));
        }

        _epsilon = Math.Min(longest, WidestEpsilon * Math.Max(state.Current.Arrival.Size, longest));
        for (int i = 0; i < x.Length; i++)
        {
            if (weights[i] > 0 && g[i] != 0 && (g[i] > 0 ? x[i] - box.Lower[i] : box.Upper[i] - x[i]) <= _epsilon)
            {
                weights[i] = 0;
                _freeCount--;
            }
        }
    }

    /// <summary>A length α for the step −αWg that needs no history but the last move.</summary>
    public double GradientStepLength()
    {
        Move last = state.LastMove;
        double inverseCurvature = last.Step.Length / (last.EndSlope - last.Step.Slope) * last.Step.Length;
        return IsScaled ? 1
            : inverseCurvature is > 0 and < double.PositiveInfinity ? inverseCurvature
            : (last.Step.Length > 0 ? last.Step.Length : FirstStepLength()) / state.Current.ProjectedNorm;
    }

    /// <summary>Moves a typical variable by about the size of x: a little less, since f is often stationary at 0.</summary>
    private double FirstStepLength()
    {
        double size = state.Current.Arrival.Size;
        return size > 0 ? Math.Max(1e-8, 0.8 * size * Math.Sqrt(state.Dimension)) : 1;
    }

    private ReadOnlySpan<double> UpdateScales()
    {
        int stamp = IsScaled && state.Objective is not Problems.IQuadratic ? state.Budget.Iterations : 0;
        if (_scaledAt != stamp)
        {
            if (state.Objective is IHessianDiagonal objective)
            {
                objective.GetHessianDiagonal(state.Current.X, _scales.Span);
                VectorKernels.InvertSizes(_scales.Span);
            }
            else
            {
                VectorKernels.Fill(1, _scales.Span);
            }

            _scaledAt = stamp;
        }

        return _scales.Span;
    }
}
