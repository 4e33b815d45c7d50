using LargeScale.Frameworks;
using LargeScale.Kernels;
using LargeScale.Problems;

namespace LargeScale.Steps;

/// <summary>Applies the solve's <see cref="IPreconditioner"/>, if it has one, on the current face.</summary>
internal sealed class FacePreconditioner(Problem problem, Iterates iterates, Face face)
{
    private readonly Scratch<bool> _free = new();
    private IPreconditioner? _inner;

    /// <summary>False if the face's weights are all the preconditioning there is.</summary>
    public bool IsPresent => _inner is not null;

    public void Begin(IPreconditioner? inner)
    {
        _inner = inner;
        _free.Resize(inner is null ? 0 : problem.Space.Length);
    }

    public void Prepare()
    {
        if (_inner is not null)
        {
            FaceKernels.Flags(face.Weights, _free.Span);
            _inner.Prepare(iterates.Current.X, _free.Span);
        }
    }

    /// <summary>z = M⁻¹r on the face and 0 off it. Returns rᵀz.</summary>
    public double Apply(ReadOnlySpan<double> r, Span<double> z)
    {
        if (_inner is null)
        {
            VectorKernels.Multiply(1, face.Weights, r, z);
            return problem.Space.Dot(r, z);
        }

        _inner.Apply(r, z);
        return problem.Space.CombineOnFace(face.Weights, 1, z, 0, z, z, r);
    }
}
