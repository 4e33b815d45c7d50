using static LargeScale.Frameworks.SearchConstants;

namespace LargeScale.Frameworks;

/// <summary>Framework #1's constraint relaxation conditions. Each satisfies the manifold minimization principle.</summary>
internal sealed class Relaxation(Iterates iterates)
{
    private int _majorIterations;
    private double _largestNorm;
    private double _firstReducedNorm;
    private bool _hasStepped;

    public void Begin() => (_majorIterations, _largestNorm) = (0, 0);

    /// <summary>Starts the minor iterations, at the point that the relaxing step reached.</summary>
    public void BeginFace()
    {
        (_firstReducedNorm, _hasStepped) = (iterates.Current.Arrival.Reduced, false);
        _largestNorm = Math.Max(_largestNorm, iterates.Current.ProjectedNorm);
        _majorIterations++;
    }

    public void NoteRestrictedStep() => _hasStepped = true;

    public bool IsSatisfied(in Plan plan)
    {
        double reduced = iterates.Current.Arrival.Reduced;
        Move move = iterates.LastMove;
        return reduced == 0 || !plan.HasRestrictedSteps || plan.Rule switch
        {
            RelaxationRule.ForcingSequence => _hasStepped && reduced <= ForcingThreshold(),
            RelaxationRule.OneLongStep => _hasStepped && !move.IsShort,
            _ => reduced <= ExactFaceReduction * _firstReducedNorm || (_hasStepped && HasReachedFaceMinimum(move)),
        };
    }

    /// <summary>A full Newton step that no bound cut. More of them would only chase rounding.</summary>
    private static bool HasReachedFaceMinimum(in Move move) => move is { Lambda: 1, Step.Cut: 0 };

    /// <summary>
    /// ηₖ‖g(x₀)‖ of rule (i), with ηₖ ≤ 1/√k. The largest norm so far stands for ‖g(x₀)‖, which can be tiny by chance.
    /// Within that limit, work on a face goes on until it has gained a digit, or until more is to be gained by leaving
    /// the face (Dostál's proportioning).
    /// </summary>
    private double ForcingThreshold()
    {
        (double projected, double reduced) = (iterates.Current.ProjectedNorm, iterates.Current.Arrival.Reduced);
        double pullOffFace = Math.Sqrt(Math.Max(0, projected - reduced)) * Math.Sqrt(projected + reduced);
        return Math.Min(_largestNorm / Math.Sqrt(_majorIterations), Math.Max(FaceReduction * _firstReducedNorm, pullOffFace));
    }
}
