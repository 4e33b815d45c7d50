namespace LargeScale;

/// <summary>Returns f(x) and writes every component of its gradient.</summary>
public delegate double ValueAndGradient(ReadOnlySpan<double> x, Span<double> gradient);

/// <summary>Returns f(x). The solver estimates the gradient by differences that stay in the box.</summary>
public delegate double ValueOnly(ReadOnlySpan<double> x);

/// <summary>
/// A smooth function to minimise. The solver picks its method from the further interfaces that the objective implements:
/// <see cref="IHessianProduct"/>, <see cref="IHessianDiagonal"/>, <see cref="ISparseHessian"/> and <see cref="IExactChange"/>.
/// </summary>
public interface IObjective
{
    /// <summary>
    /// Returns f(x) and writes every component of its gradient. x is always in the box. Away from the start, an infinite
    /// or NaN result makes the solver try a shorter step.
    /// </summary>
    double Evaluate(ReadOnlySpan<double> x, Span<double> gradient);
}

/// <summary>An objective that can multiply by its Hessian, which makes truncated Newton the default.</summary>
public interface IHessianProduct : IObjective
{
    /// <summary>Sets the point of the products that follow. It need not be the point last evaluated.</summary>
    void PrepareHessian(ReadOnlySpan<double> x);

    /// <summary>Writes the Hessian times <paramref name="vector"/>. A symmetric approximation will do.</summary>
    void MultiplyHessian(ReadOnlySpan<double> vector, Span<double> product);
}

/// <summary>An objective that knows its Hessian's diagonal, which scales gradient steps and preconditions the others.</summary>
public interface IHessianDiagonal : IObjective
{
    /// <summary>Writes the diagonal at x, or an estimate of it.</summary>
    void GetHessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal);
}

/// <summary>
/// An objective that hands over its Hessian as a sparse matrix. It gets all that <see cref="QuadraticObjective"/> gets, and
/// needs neither <see cref="IHessianProduct"/> nor <see cref="IHessianDiagonal"/>.
/// </summary>
public interface ISparseHessian : IObjective
{
    /// <summary>Whether f is exactly a quadratic. Its Hessian is then asked for once in a solve.</summary>
    bool IsQuadratic { get; }

    /// <summary>The symmetric Hessian at x, with both triangles. It may be the same matrix each time, refilled.</summary>
    CsrMatrix GetHessian(ReadOnlySpan<double> x);
}

/// <summary>
/// An objective that can compute a change in f without subtracting two values. Near a solution that difference drowns
/// in rounding long before the gradient does.
/// </summary>
public interface IExactChange : IObjective
{
    /// <summary>Returns f(to) − f(from). It is called right after <paramref name="to"/> was evaluated.</summary>
    double Change(ReadOnlySpan<double> from, ReadOnlySpan<double> to);
}
