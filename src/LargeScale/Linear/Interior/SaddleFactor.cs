using System.Runtime.CompilerServices;
using LargeScale.Cholesky;
using LargeScale.Kernels;
using LargeScale.Sparse;

namespace LargeScale.Interior;

/// <summary>Solves with [H Jᵀ; J 0] plus a diagonal that makes it quasi-definite, by a factorisation and refinement.</summary>
internal sealed class SaddleFactor(Func<bool> mayContinue)
{
    /// <summary>Refinement ends at this relative residual, or when two rounds have gained less than this factor.</summary>
    private const double Accuracy = 1e-7, LeastGain = 2;

    private const int MostRounds = 12;

    /// <summary>How many times the least work a stable order is worth: at first, and once a solve has been inaccurate.</summary>
    private const double StabilityWorth = 2, NeededStabilityWorth = 30;

    private readonly Scratch<double> _shift = new(), _residual = new(), _weighted = new();
    private readonly List<(double[] Step, double[] Image)> _rounds = [];
    private ShiftedFactor? _factor;
    private CsrMatrix? _matrix;
    private int _rows;
    private bool _needsStability;

    /// <summary>The cost of a factorisation, in solves.</summary>
    public double SolvesPerFactor => _factor is null ? 0 : _factor.FactorWork / _factor.SolveWork;

    /// <summary>The diagonal to add. An infinite entry holds its unknown at 0.</summary>
    public Span<double> Shift => _shift.Span;

    /// <summary>Whether the last matrix was positive definite along its rows.</summary>
    public bool IsConvex => _factor?.NegativePivots <= _rows;

    /// <summary>Takes up matrices with sorted rows. The analysis is kept while their patterns stay.</summary>
    /// <exception cref="InsufficientMemoryException">The factor would not fit.</exception>
    public void Fill(CsrMatrix hessian, CsrMatrix jacobian, CsrMatrix transpose)
    {
        CsrMatrix top = CsrAssembly.Beside(hessian, transpose, 1);
        (_matrix, _rows) = (CsrAssembly.Stacked([top, jacobian], top.Columns), jacobian.Rows);
        _shift.Resize(_matrix.Rows);
        if (_factor?.TryRefill(_matrix) != true && (_factor = Analyse(_matrix)) is null && mayContinue())
        {
            throw new InsufficientMemoryException("The factorisation of the constraints and the Hessian does not fit in memory.");
        }
    }

    /// <summary>Pays more for a stable order. False if that has been done before.</summary>
    public bool TryStabilise()
    {
        if (_needsStability || _matrix is null)
        {
            return false;
        }

        _needsStability = true;
        _factor = Analyse(_matrix) ?? _factor;
        return true;
    }

    /// <summary>False if the work may not go on.</summary>
    public bool TryFactor() => _factor?.Factor(0, Shift, mayContinue) is not (null or Definiteness.Unknown);

    /// <summary>
    /// Replaces a right-hand side by the solution, and returns the relative residual. Refinement is by conjugate residuals: each
    /// round makes up for one pivot that rounding has spoilt.
    /// </summary>
    /// <param name="vector">The right-hand side.</param>
    /// <param name="weights">Factors that bring the squares of the residual's entries to one unit. A held unknown has 0.</param>
    /// <param name="isRough">Whether a residual of the square root of the usual one will do.</param>
    public double Solve(Span<double> vector, ReadOnlySpan<double> weights, bool isRough)
    {
        var space = new Space(vector.Length);
        Span<double> residual = _residual.Resize(space.Length), weighted = _weighted.Resize(space.Length);
        VectorKernels.Multiply(1, weights, vector, weighted);
        double whole = space.Dot(weighted, vector) + double.Epsilon, goal = isRough ? Math.Sqrt(Accuracy) : Accuracy;
        vector.CopyTo(residual);
        Apply(residual, vector, weighted);
        double error = Reduce(1, weighted, weights), last = double.PositiveInfinity, earlier = last;
        for (int round = 0; round < MostRounds && error > goal && LeastGain * error < earlier; round++)
        {
            (double[] step, double[] image) = Round(round, space.Length);
            Apply(residual, step, image);
            for (int other = 0; other < round; other++)
            {
                VectorKernels.Multiply(1, weights, _rounds[other].Image, weighted);
                double share = space.Dot(weighted, image) / space.Dot(weighted, _rounds[other].Image);
                VectorKernels.Combine(1, step, -share, _rounds[other].Step, step);
                VectorKernels.Combine(1, image, -share, _rounds[other].Image, image);
            }

            VectorKernels.Multiply(1, weights, image, weighted);
            if (space.Dot(weighted, residual) / space.Dot(weighted, image) is double length && !double.IsFinite(length))
            {
                break;
            }

            VectorKernels.Combine(1, vector, length, step, vector);
            (earlier, last, error) = (last, error, Reduce(length, image, weights));
        }

        return error;

        double Reduce(double length, ReadOnlySpan<double> image, ReadOnlySpan<double> weights) =>
            Math.Sqrt(space.UpdateResidual(weights, length, image, _residual.Span).Weighted / whole);
    }

    private ShiftedFactor? Analyse(CsrMatrix matrix) =>
        ShiftedFactor.AnalyseSaddle(
            matrix, matrix.Rows - _rows, _needsStability ? NeededStabilityWorth : StabilityWorth, mayContinue);

    private (double[] Step, double[] Image) Round(int round, int length)
    {
        if (round == _rounds.Count)
        {
            _rounds.Add((LargeArray.Allocate<double>(length), LargeArray.Allocate<double>(length)));
        }

        return _rounds[round];
    }

    /// <summary>Solves with the factor, and multiplies the result by the matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(ReadOnlySpan<double> b, Span<double> x, Span<double> image)
    {
        _factor?.Solve(b, x);
        _matrix?.Multiply(x, image);
        ReadOnlySpan<double> shift = Shift;
        for (int i = 0; i < x.Length; i++)
        {
            image[i] = double.IsInfinity(shift[i]) ? 0 : image[i] + (shift[i] * x[i]);
        }
    }
}
