using LargeScale.Interior;
using LargeScale.Kernels;

namespace LargeScale.Frameworks;

/// <summary>How far a point and its multipliers are from optimal. Each measure is relative, and the problem defines it.</summary>
/// <param name="Value">f.</param>
/// <param name="Primal">The rows' violation.</param>
/// <param name="Dual">What is left of the Lagrangian's gradient.</param>
/// <param name="Gap">The duality gap.</param>
/// <param name="GapScale">What the gap is relative to.</param>
internal readonly record struct Residuals(double Value, double Primal, double Dual, double Gap, double GapScale)
{
    public static Residuals Unknown => new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>The violation of the linear rows alone.</summary>
    public double Linear { get; init; } = Primal;

    /// <summary>What the tolerance is compared with.</summary>
    public double Error => Math.Max(Primal, Math.Max(Dual, Gap));
}

/// <summary>The merit function at a point of a line. It is the Lagrangian, and so f itself where the rows hold.</summary>
/// <param name="Change">Its change from the iterate, or NaN where f is not finite.</param>
/// <param name="Slope">Its slope along the direction.</param>
/// <param name="Size">The size of its terms, which sets its rounding.</param>
internal readonly record struct Merit(double Change, double Slope, double Size);

/// <summary>A problem with rows, as <see cref="FeasibleLoop"/> sees it. It owns the iterate.</summary>
internal interface IConstrainedProblem
{
    Space Space { get; }

    Box Box { get; }

    /// <summary>The quadratic model at the iterate.</summary>
    IRowModel Model { get; }

    /// <summary>Whether the problem is a convex quadratic program. Each interior point is then an iterate.</summary>
    bool IsOwnModel { get; }

    /// <summary>Whether it is known to be convex, so that it has no saddle points.</summary>
    bool IsConvex { get; }

    ReadOnlySpan<double> X { get; }

    /// <summary>The gradient of f in the variables that it has, which come first.</summary>
    ReadOnlySpan<double> Gradient { get; }

    /// <summary>Whether a solve without a stated tolerance should go on beyond the usual one.</summary>
    bool IsWorthRefining { get; }

    /// <summary>Builds the model at the iterate.</summary>
    /// <param name="y">The best estimate of the multipliers.</param>
    /// <param name="decrease">What the last model promised.</param>
    /// <returns>Whether the problem has changed its merit function.</returns>
    bool Expand(ReadOnlySpan<double> y, double decrease);

    /// <summary>The merit at the iterate, along a direction and for these multipliers.</summary>
    Merit Aim(ReadOnlySpan<double> direction, ReadOnlySpan<double> y);

    /// <summary>The merit at a trial point on the line last aimed along. Null if the budget has run out.</summary>
    Merit? Try(ReadOnlySpan<double> direction, double length);

    /// <summary>Makes the trial point the iterate.</summary>
    void Accept();

    /// <summary>Judges the iterate with the interior method's multipliers. Null if the budget has run out.</summary>
    Residuals? Measure(InteriorPoint interior);

    /// <summary>Keeps what was last measured as the answer.</summary>
    void Keep(InteriorPoint interior);

    /// <summary>Looks for a proof that there is no solution, after a step that did little. A stuck solve looks harder.</summary>
    SolveStatus? Diagnose(InteriorPoint interior, bool isStuck);

    /// <summary>Adds the point and the counts to a report on a step.</summary>
    SolverProgress Describe(InteriorPoint interior, SolverProgress step);
}

/// <summary>A quadratic model with linear rows.</summary>
internal interface IRowModel : INewtonSystem
{
    /// <summary>For each variable, 1 over the square of a unit in which the rows are well scaled.</summary>
    ReadOnlySpan<double> Metric { get; }

    /// <summary>A positive curvature for each variable: the size of its own, plus a multiple of the metric.</summary>
    ReadOnlySpan<double> Springs { get; }

    /// <summary>The multiple of the springs that the model adds to the Hessian, as Levenberg and Marquardt do.</summary>
    double Damping { get; set; }

    /// <summary>As <see cref="Residuals.Primal"/>, for the model's rows at the point of the last gradient.</summary>
    double Infeasibility { get; }

    /// <summary>Lets the rows be mended only as fast as the gap closes, which keeps their multipliers small.</summary>
    void Loosen();

    /// <summary>Sets the springs' multiple of the metric.</summary>
    void Stiffen(double stiffness);
}
