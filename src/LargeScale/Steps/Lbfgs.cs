using CommunityToolkit.HighPerformance;
using LargeScale.Frameworks;
using LargeScale.Kernels;

namespace LargeScale.Steps;

/// <summary>Limited-memory BFGS: Nocedal's two-loop recursion over the free variables' share of the recent steps.</summary>
internal sealed class Lbfgs(SolveState state, Face face, FacePreconditioner preconditioner) : IStepDirection
{
    private const int LeastMemory = 8;
    private const int MostMemory = 40;

    /// <summary>Small problems keep more pairs, up to this many numbers in all.</summary>
    private const int CheapStorage = 200_000;

    private readonly Scratch<double> _storage = new();
    private readonly Scratch<double> _work = new();
    private int _memory;
    private int _stored;

    /// <summary>Rows 2k and 2k + 1 hold a step s and its change in gradient y, in a ring.</summary>
    private Span2D<double> Pairs => _storage.Span.AsSpan2D(2 * _memory, state.Dimension);

    public void Begin()
    {
        _memory = Math.Clamp(CheapStorage / (2 * state.Dimension), LeastMemory, MostMemory);
        _memory = Math.Min(_memory, Array.MaxLength / 2 / state.Dimension);
        _storage.Resize(2 * _memory * state.Dimension);
        _work.Resize(state.Dimension);
        _stored = 0;
    }

    /// <summary>Learns from the step just taken, whichever direction it followed.</summary>
    public void NoteStep()
    {
        if (state.Previous is Point previous && state.LastMove.EndSlope > state.LastMove.Step.Slope)
        {
            _stored++;
            VectorKernels.Combine(1, state.Current.X, -1, previous.X, StepOf(0));
            VectorKernels.Combine(1, state.Current.Gradient, -1, previous.Gradient, ChangeOf(0));
        }
    }

    public bool TryCompute(Span<double> direction)
    {
        int count = Math.Min(_stored, _memory);
        Span<double> curvatures = stackalloc double[count], alphas = stackalloc double[count], q = _work.Span;
        ReadOnlySpan<double> weights = face.Weights;
        preconditioner.Prepare();
        double scale = 0;
        FaceKernels.Combine(weights, -1, state.Current.Gradient, 0, weights, q, q);
        for (int age = 0; age < count; age++)
        {
            curvatures[age] = FaceKernels.Combine(weights, 1, ChangeOf(age), 0, weights, direction, StepOf(age));
            if (curvatures[age] > 0)
            {
                scale = scale > 0 ? scale : curvatures[age] / PreconditionedSquare(direction);
                alphas[age] = VectorKernels.Dot(StepOf(age), q) / curvatures[age];
                VectorKernels.Combine(1, q, -alphas[age], direction, q);
            }
        }

        if (!(scale > 0) && !preconditioner.IsPresent)
        {
            return false;
        }

        preconditioner.Apply(q, direction);
        VectorKernels.Combine(scale > 0 ? scale : 1, direction, 0, q, direction);
        for (int age = count - 1; age >= 0; age--)
        {
            if (curvatures[age] > 0)
            {
                double beta = VectorKernels.Dot(ChangeOf(age), direction) / curvatures[age];
                FaceKernels.Combine(weights, 1, direction, alphas[age] - beta, StepOf(age), direction, direction);
            }
        }

        return true;
    }

    private double PreconditionedSquare(ReadOnlySpan<double> y) => preconditioner.Apply(y, state.Spare.X);

    private Span<double> StepOf(int age) => Pairs.GetRowSpan(2 * ((_stored - 1 - age) % _memory));

    private Span<double> ChangeOf(int age) => Pairs.GetRowSpan((2 * ((_stored - 1 - age) % _memory)) + 1);
}
