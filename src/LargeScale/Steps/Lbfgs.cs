using CommunityToolkit.HighPerformance;
using LargeScale.Frameworks;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Steps;

/// <summary>
/// Limited-memory BFGS: the step to the minimiser of the quasi-Newton model on the face, through Byrd, Nocedal and
/// Schnabel's compact form. What was learnt on other faces stays valid, because the model spans all variables.
/// </summary>
internal sealed class Lbfgs(Problem problem, Iterates iterates, Face face, FacePreconditioner preconditioner) : IStepDirection
{
    /// <summary>Up to this size, solving the model again costs little beside an evaluation that it may save.</summary>
    private const int LargestRefined = 10_000;

    /// <summary>Up to this size, the bounds are taken a few at a time, nearest first, as an active-set method would.</summary>
    private const int LargestStepwise = 100;

    private readonly SecantHistory _history = new(problem, iterates, face);
    private readonly Scratch<double> _weights = new();
    private readonly Scratch<double> _other = new();
    private readonly Scratch<double> _system = new();

    public void Begin()
    {
        _history.Begin();
        _weights.Resize(problem.Space.Length);
        _other.Resize(problem.Space.Length);
        _system.Resize(Math.Max(
            SecantProducts.Room(problem.Space.Length, _history.Memory), SecantProducts.Room(1, SecantHistory.MostMemory)));
    }

    /// <summary>Learns from the step just taken, whichever direction it followed.</summary>
    public void NoteStep() => _history.Record();

    public void Forget() => _history.Clear();

    public bool TryCompute(Span<double> direction)
    {
        if (preconditioner.IsPresent)
        {
            RunTwoLoops(direction);
            return true;
        }

        if (_history.Count == 0)
        {
            return false;
        }

        SecantKernels.Start(face.Weights, _history.Diagonal, _weights.Span, direction);
        bool descends = MinimizeModel(direction) < 0;
        if (descends && problem.Space.Dimension <= LargestRefined)
        {
            Refine(direction);
        }

        return descends;
    }

    /// <summary>
    /// Projection spoils a step whose variables are coupled. So fix those that it would cut at their bounds and let the
    /// model move the others to suit.
    /// </summary>
    private void Refine(Span<double> direction)
    {
        ReadOnlySpan<double> x = iterates.Current.X;
        Span<double> refined = _other.Span;
        bool isStepwise = problem.Space.Dimension <= LargestStepwise;
        direction.CopyTo(refined);
        for (int round = 0; round < (isStepwise ? 10 : 3); round++)
        {
            double reach = isStepwise ? Math.Min(1, 2 * problem.Space.StepToNearestBound(problem.Box, x, refined)) : 1;
            if (problem.Space.Pin(problem.Box, x, reach, _weights.Span, refined) == 0)
            {
                return;
            }

            if (MinimizeModel(refined) < 0)
            {
                refined.CopyTo(direction);
            }
        }
    }

    /// <summary>Completes d over the variables that have a weight. Returns its slope.</summary>
    private double MinimizeModel(Span<double> d)
    {
        int m = _history.Count;
        ReadOnlySpan<double> g = iterates.Current.Gradient;
        Span2D<double> system = new SecantProducts
        {
            Pairs = _history.Pairs,
            Weights = _weights.Span,
            Diagonal = _history.Diagonal,
            Gradient = g,
            HeldSteps = d,
        }.Compute(problem.Space, _system.Span);

        // Scaling each pair to sᵀy = 1 makes the system independent of units and of the lengths of the steps.
        Span<double> scales = stackalloc double[2 * m], solution = stackalloc double[2 * m];
        for (int pair = 0; pair < m; pair++)
        {
            system[m + pair, m + pair] -= _history.Curvature(pair);
            scales[pair] = scales[m + pair] = 1 / Math.Sqrt(_history.Curvature(pair));
        }

        DenseSystem.SolveSymmetric(system, scales, solution);
        return problem.Space.ExpandPairs(_history.Pairs, solution[..m], solution[m..], _weights.Span, g, d);
    }

    /// <summary>
    /// Nocedal's recursion over the free variables' share of each pair. Unlike the compact form it can start from any
    /// operator, and applies it only twice.
    /// </summary>
    private void RunTwoLoops(Span<double> d)
    {
        SecantPairs pairs = _history.Pairs;
        ReadOnlySpan<double> weights = face.Weights;
        Span<double> curvatures = stackalloc double[pairs.Count], alphas = stackalloc double[pairs.Count], q = _weights.Span;
        double scale = 0;
        preconditioner.Prepare();
        problem.Space.CombineOnFace(weights, -1, iterates.Current.Gradient, 0, weights, q, q);
        for (int k = pairs.Count - 1; k >= 0; k--)
        {
            curvatures[k] = problem.Space.CombineOnFace(weights, 1, pairs.Change(k), 0, weights, d, pairs.Step(k));
            if (curvatures[k] > 0)
            {
                scale = scale > 0 ? scale : curvatures[k] / preconditioner.Apply(d, _other.Span);
                alphas[k] = problem.Space.Dot(pairs.Step(k), q) / curvatures[k];
                VectorKernels.Combine(1, q, -alphas[k], d, q);
            }
        }

        preconditioner.Apply(q, d);
        VectorKernels.Scale(scale > 0 ? scale : 1, d, d);
        for (int k = 0; k < pairs.Count; k++)
        {
            if (curvatures[k] > 0)
            {
                double beta = problem.Space.Dot(pairs.Change(k), d) / curvatures[k];
                problem.Space.CombineOnFace(weights, 1, d, alphas[k] - beta, pairs.Step(k), d, d);
            }
        }
    }
}
