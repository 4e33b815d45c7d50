namespace LargeScale;

/// <summary>What the projected gradient pg is compared with. None of these depends on the units of f.</summary>
public enum ToleranceScale
{
    /// <summary><see cref="Origin"/> for the built-in quadratic and least squares, otherwise <see cref="Sensitivity"/>.</summary>
    Automatic,

    /// <summary>‖pg(x)‖₂ / ‖pg(P(0))‖₂, where P(0) is the point of the box nearest the origin. It ignores the start.</summary>
    Origin,

    /// <summary>‖pg(x)‖₂ / ‖pg(start)‖₂. A huge first gradient makes this test loose, and a warm start makes it tight.</summary>
    Start,

    /// <summary>
    /// The root mean square of pgᵢ / sᵢ, where sᵢ is the change in gᵢ per relative change in x, measured at the point
    /// itself with one or two more evaluations. A tolerance of 1e-9 then says that changing x in its ninth digit could
    /// account for the gradient that remains. It ignores the start's gradient.
    /// </summary>
    Sensitivity,
}
