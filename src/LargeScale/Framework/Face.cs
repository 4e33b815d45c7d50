using LargeScale.Kernels;
using LargeScale.Problems;
using static LargeScale.Frameworks.SearchConstants;

namespace LargeScale.Frameworks;

/// <summary>The variables that a step may move, and their scales. It applies the dropping rules of section 4.</summary>
internal sealed class Face(Problem problem, Iterates iterates)
{
    private readonly Scratch<double> _scales = new();
    private readonly Scratch<double> _weights = new();
    private long _scaledAt;
    private bool _isSelected;
    private long _freeCount;
    private double _epsilon;

    /// <summary>Whether the step must stay on every bound that x touches.</summary>
    public bool IsRestricted { get; private set; }

    /// <summary>Whether <see cref="Scales"/> estimate 1/Hᵢᵢ, as offered or as measured, rather than being 1.</summary>
    public bool IsCalibrated { get; private set; }

    /// <summary>The reciprocal of the mean curvature that <see cref="Scales"/> stand for.</summary>
    public double TypicalScale
    {
        get
        {
            UpdateScales();
            return field;
        }

        private set;
    }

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

    public long FreeCount
    {
        get
        {
            Select();
            return _freeCount;
        }
    }

    private DroppingRule Rule => IsRestricted ? DroppingRule.ProjectedGradient : problem.Options.DroppingRule;

    public void Begin()
    {
        _scales.Resize(problem.Space.Length);
        _weights.Resize(problem.Space.Length);
        (_scaledAt, IsCalibrated) = (-1, problem.Offers.Diagonal);
    }

    /// <summary>Adopts scales that were measured, for an objective that offers none.</summary>
    public void Calibrate(ReadOnlySpan<double> scales)
    {
        UpdateScales();
        VectorKernels.Copy(scales, _scales.Span);
        IsCalibrated = true;
    }

    /// <summary>Starts a step from the current point. The face itself is worked out only if the step asks for it.</summary>
    public void BeginStep(bool isRestricted) => (IsRestricted, _isSelected) = (isRestricted, false);

    /// <summary>Between steps: how many variables touch a bound.</summary>
    public long CountOnBounds()
    {
        BeginStep(isRestricted: true);
        return problem.Space.Dimension - FreeCount;
    }

    /// <summary>Makes a direction that was computed with no regard to the face obey the dropping rule.</summary>
    public void Confine(Span<double> direction)
    {
        if (Rule == DroppingRule.Multiplier)
        {
            problem.Space.CombineOnFace(Weights, 1, direction, 0, direction, direction, direction);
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

        ReadOnlySpan<double> weights = Weights, x = iterates.Current.X, g = iterates.Current.Gradient;
        Box box = problem.Box;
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

        Point point = iterates.Current;
        double leastPull = IsRestricted ? double.PositiveInfinity
            : Rule == DroppingRule.Multiplier
                ? problem.Options.DroppingFraction * problem.Space.StrongestPull(problem.Box, point.X, point.Gradient)
                : 0;
        _freeCount = problem.Space.SelectFace(problem.Box, point.X, point.Gradient, Scales, leastPull, _weights.Span);
        if (Rule == DroppingRule.EpsilonActive)
        {
            HoldEpsilonActive();
        }

        _isSelected = true;
    }

    /// <summary>Bertsekas's choice of ε: the length of a gradient step, so that it vanishes only at an optimal point.</summary>
    private void HoldEpsilonActive()
    {
        Point point = iterates.Current;
        double longest =
            problem.Space.LongestGradientMove(problem.Box, point.X, point.Gradient, GradientStepLength(), _weights.Span);
        _epsilon = Math.Min(longest, WidestEpsilon * Math.Max(point.Arrival.Size, longest));
        _freeCount -= problem.Space.HoldNearBounds(problem.Box, point.X, point.Gradient, _epsilon, _weights.Span);
    }

    /// <summary>A length α for the step −αWg that needs no history but the last move.</summary>
    public double GradientStepLength()
    {
        Move last = iterates.LastMove;
        double inverseCurvature = last.Step.Length / (last.EndSlope - last.Step.Slope) * last.Step.Length;
        return IsCalibrated ? 1
            : inverseCurvature is > 0 and < double.PositiveInfinity ? inverseCurvature
            : (last.Step.Length > 0 ? last.Step.Length : FirstStepLength()) / iterates.Current.ProjectedNorm;
    }

    /// <summary>Moves a typical variable by about the size of x.</summary>
    private double FirstStepLength()
    {
        double size = iterates.Current.Arrival.Size;
        return size > 0 ? Math.Max(LeastFirstStep, FirstReach * size * Math.Sqrt(problem.Space.Dimension)) : 1;
    }

    private ReadOnlySpan<double> UpdateScales()
    {
        long stamp = problem.Offers is { Diagonal: true, Quadratic: false } ? iterates.Current.Stamp : 0;
        if (_scaledAt != stamp)
        {
            problem.Hessian.GetDiagonal(iterates.Current, _scales.Span);
            (TypicalScale, _scaledAt) = (1 / problem.Space.InvertSizes(_scales.Span), stamp);
        }

        return _scales.Span;
    }
}
