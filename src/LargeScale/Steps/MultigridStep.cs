using LargeScale.Frameworks;
using LargeScale.Multigrid;

namespace LargeScale.Steps;

/// <summary>The relaxing step for a mesh-like quadratic: one monotone multigrid cycle. It keeps the matrix's hierarchy.</summary>
internal sealed class MultigridStep(SolveState state, Face face) : IStepDirection
{
    private CsrMatrix? _matrix;
    private MonotoneCycle? _cycle;

    /// <summary>The same hierarchy as a preconditioner, or null if multigrid does not suit the matrix.</summary>
    public MultigridPreconditioner? Preconditioner { get; private set; }

    /// <summary>Builds the hierarchy, unless the last solve has built it already.</summary>
    public void Adopt(CsrMatrix matrix)
    {
        if (matrix != _matrix)
        {
            (_matrix, _cycle, Preconditioner) = (null, null, null);
            if (Hierarchy.BuildIfWorthwhile(matrix, state.Budget.AllowsWork) is Hierarchy hierarchy)
            {
                (_cycle, Preconditioner) = (new MonotoneCycle(hierarchy), new MultigridPreconditioner(hierarchy));
            }

            // A set-up that was interrupted says nothing about the matrix.
            _matrix = state.Budget.Ending is null ? matrix : null;
        }
    }

    public void Begin()
    {
        // The hierarchy owns the buffers.
    }

    public bool TryCompute(Span<double> direction)
    {
        _cycle?.Run(state.Box, state.Current.X, state.Current.Gradient, direction);
        face.Confine(direction);
        return _cycle is not null;
    }
}
