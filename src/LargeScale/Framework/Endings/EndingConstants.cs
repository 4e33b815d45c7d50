namespace LargeScale.Frameworks;

/// <summary>The numbers by which a solve is judged to have ended.</summary>
internal static class EndingConstants
{
    // Goals. The error in x can be the residual times the condition number, so a small residual alone proves little.

    public const double DefaultTolerance = 1e-6;

    /// <summary>Once f has settled, the goal is the tolerance to this power: 1e-9 by default.</summary>
    public const double SettledPower = 1.5;

    /// <summary>
    /// While f still falls it is to this power: by default about the rounding of x, where nothing is left to gain.
    /// </summary>
    public const double FallingPower = 2.4;

    /// <summary>A differenced gradient has about this much more error than a computed one.</summary>
    public const double DifferenceLoss = 100;

    /// <summary>
    /// The scaled residual may be this many times the default tolerance. Ordinary differences between rows stay within
    /// that, and a row that a penalty has made stiff does not.
    /// </summary>
    public const double ScaledAllowance = 10;

    /// <summary>Against a tolerance that the user set, a scaled residual of this many times it earns a warning.</summary>
    public const double ScaledWarning = 1000;

    // Pace.

    /// <summary>f is level after so many steps within its noise. One such step can be chance.</summary>
    public const int LevelSteps = 2;

    /// <summary>
    /// f is dying away, as near a singular minimiser of value 0, if it has fallen by this factor in each of so many
    /// doublings of the solve's length, up to this many steps at least. A crawl along a valley does not slow down so.
    /// </summary>
    public const int DyingFactor = 16, DyingDoublings = 2, DyingSteps = 64;

    /// <summary>‖pg‖ has made progress if it has fallen to this share of its least.</summary>
    public const double NormProgress = 0.9;

    /// <summary>So many steps without progress are a stall. A long solve gets a share of its length more.</summary>
    public const int Patience = 30, PatienceShare = 4;

    /// <summary>
    /// A large constant in f can hide progress along a valley. While steps exceed this share of x, wait longer.
    /// </summary>
    public const double VisibleStep = 1e-8;

    public const int ValleyPatience = 600;

    /// <summary>Where f is noisy its gradient mostly is too, and a few trials show that it has stopped falling.</summary>
    public const int NoisyPatience = 5;

    // Sensitivity.

    /// <summary>A second random displacement makes up for a first that cancelled by chance.</summary>
    public const int Probes = 2;

    /// <summary>A probe is as short as the goal, which takes no linearity on trust, within what rounding allows.</summary>
    public const double ShortestProbe = 1e-12, LongestProbe = 1e-3;

    /// <summary>A variable below this share of the largest that x has been may be zero, rather than in small units.</summary>
    public const double NearZero = 1e-6;

    /// <summary>Once no step helps, such a variable is taken to have this share of that size, or of 1 if that is less.</summary>
    public const double SizeOfZero = 1e-3;

    /// <summary>
    /// After a measurement that failed, the wait is this share of the solve's length, by the trigger's reliability.
    /// </summary>
    public const int WaitAfterMeasured = 32, WaitAfterGuessed = 4, WaitRegardless = 2;

    /// <summary>The scales are checked if the searches have needed so many trials for each step, over so many trials.</summary>
    public const double LabouredTrials = 2.5, LabouredWindow = 16;

    /// <summary>The scales are stale if one variable alone promises this many times what the last steps have gained.</summary>
    public const double StalePromise = 100;

    /// <summary>
    /// A start whose sizes differ by more is in mixed units: a step that suits one variable would wreck another.
    /// </summary>
    public const double MixedUnits = 100;

    /// <summary>Curvatures are measured with this relative displacement: about half the digits of a gradient.</summary>
    public const double CalibrationProbe = 1e-7;

    /// <summary>Measuring is repeated, so many times at most, while it changes a variable's size by this factor.</summary>
    public const int CalibrationRounds = 6, CalibrationChange = 10;

    // Lower points that no gradient leads to.

    /// <summary>
    /// A variable is on its way to 0 if it is below this share of its peak and within so many of its last steps.
    /// </summary>
    public const double DwindledShare = 1e-2, DwindledSteps = 1e3;

    /// <summary>Zero is tried again once the steps have shrunk by this factor.</summary>
    public const double ZeroRetry = 1e-3;

    /// <summary>A way down is looked for at this share of the size of x: local, yet far above rounding.</summary>
    public const double EscapeRadius = 1e-3;

    /// <summary>A variable that symmetry holds at 0 strays no further than this share of the size of x.</summary>
    public const double ZeroSlack = 1e-8;

    /// <summary>A multiplier holds nothing if crossing the size of x at that rate would change f by under this share.</summary>
    public const double WeakMultiplier = 1e-8;

    /// <summary>
    /// Up to this size, products with a quadratic cost so little that every variable that is not held is suspected.
    /// </summary>
    public const int ExploredWhole = 10_000;

    /// <summary>
    /// Products spent on finding negative curvature, and how often the search starts again with fewer variables.
    /// </summary>
    public const int EscapeProducts = 16, EscapeRounds = 12;

    /// <summary>Curvature of either sign below this share of the diagonal's may be the rounding of a singular matrix.</summary>
    public const double FlatCurvature = 1e-10;

    // Unboundedness.

    /// <summary>
    /// After x has grown by the first factor a small residual is suspect; after the second, f may be called unbounded.
    /// </summary>
    public const double SuspectGrowth = 1e3, EndlessGrowth = 1e9;

    /// <summary>A slope is endless if, over the distance gone, it accounts for this share of the decrease.</summary>
    public const double EndlessShare = 1e-3;

    /// <summary>The variables that have gone far are those above this share of the largest.</summary>
    public const double FarShare = 1e-3;

    /// <summary>
    /// A quadratic's x is examined once it has outgrown the first iterate, or a gradient step, by these factors.
    /// </summary>
    public const double NullGrowth = 1e7, NullReach = 1e6;

    /// <summary>
    /// Less curvature than this share of the diagonal's is none; and within this factor of it, look at every step.
    /// </summary>
    public const double NullCurvature = 1e-13, NearlyNull = 1e3;

    /// <summary>
    /// cᵀx is real if it exceeds this share of its terms, and xᵀQx by this factor or else implies such a condition.
    /// </summary>
    public const double LeastFall = 1e-11, FallOverCurvature = 1e3, NullCondition = 1e7;
}
