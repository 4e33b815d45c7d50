using LargeScale.Cholesky;
using LargeScale.Frameworks;
using LargeScale.Problems;
using LargeScale.Sparse;

namespace LargeScale.Steps;

/// <summary>
/// The step to a quadratic's exact minimiser on the face. Where the face's matrix is not positive definite there is no such
/// point, and truncated Newton takes over, as it does if the factor would not fit in memory.
/// </summary>
internal sealed class FaceMinimizer(Problem problem, Iterates iterates, Face face, TruncatedNewton fallback) : IStepDirection
{
    public void Begin() => fallback.Begin();

    public bool TryCompute(Span<double> direction)
    {
        int[] free = [.. Enumerable.Range(0, direction.Length).Where(i => face.Weights[i] > 0)];
        Func<bool> mayContinue = problem.Budget.MayContinue;
        if (problem.Hessian.MatrixAt(iterates.Current) is not MatrixForms forms
            || ShiftedFactor.Analyse(CsrAssembly.Principal(forms.Symmetric.Matrix, free), mayContinue) is not ShiftedFactor factor
            || factor.Factor(0, new double[free.Length], mayContinue) != Definiteness.Definite)
        {
            return fallback.TryCompute(direction);
        }

        double[] step = [.. free.Select(i => -iterates.Current.Gradient[i])];
        factor.Solve(step, step);
        direction.Clear();
        for (int k = 0; k < free.Length; k++)
        {
            direction[free[k]] = step[k];
        }

        return true;
    }
}
