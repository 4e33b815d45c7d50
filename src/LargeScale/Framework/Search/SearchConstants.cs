namespace LargeScale.Frameworks;

/// <summary>The numbers by which directions are admitted and points along them accepted.</summary>
internal static class SearchConstants
{
    // The paper's own.

    /// <summary>γ of Definition 3.2. A small one accepts any real decrease.</summary>
    public const double Gamma = 1e-4;

    /// <summary>β of Definition 3.2. A large one lets Newton and quasi-Newton steps pass at once.</summary>
    public const double Beta = 0.9;

    /// <summary>N of condition (b). Any N above 1 gives convergence; a large one seldom spoils a good step.</summary>
    public const double AngleAllowance = 1000;

    /// <summary>
    /// The least cosine between d and −pg. It tests little more than descent: a Newton direction's is only 1/√(condition),
    /// and variables in odd units put the condition number beyond 1e40.
    /// </summary>
    public const double LeastCosine = 1e-24;

    /// <summary>
    /// Below these cosines a direction or a preconditioner of the user's may descend too feebly ever to arrive.
    /// </summary>
    public const double DoubtfulDirection = 0.05, DoubtfulPreconditioner = 1e-5;

    /// <summary>ε of the ε-active rule is at most this share of the size of x, so that it holds no truly free variable.</summary>
    public const double WidestEpsilon = 1e-3;

    /// <summary>Rule (i) works on a face until its gradient has fallen to this share, unless leaving it gains more.</summary>
    public const double FaceReduction = 0.1;

    /// <summary>A face counts as minimised exactly at this share, which is about what a factorisation achieves.</summary>
    public const double ExactFaceReduction = 1e-10;

    // The first guess.

    /// <summary>A first step moves x by this share of its size: under all of it, since f is often stationary at 0.</summary>
    public const double FirstReach = 0.8;

    /// <summary>A start smaller than this is taken to mean 0.</summary>
    public const double LeastFirstStep = 1e-8;

    /// <summary>A step that keeps under this share of its slope after rounding has not registered in x.</summary>
    public const double Registered = 0.1;

    /// <summary>
    /// A timid guess grows by this factor, then its square, and so on; one that does not move x at all, faster.
    /// </summary>
    public const double Growth = 4, BlindGrowth = 256;

    /// <summary>A longer guess is worth an evaluation only if the box lets it promise this many times the decrease.</summary>
    public const double WorthLengthening = 1.1;

    // Backtracking.

    /// <summary>Enough to cross the range of a double by backtracking.</summary>
    public const int MostTrials = 200;

    /// <summary>The safeguards on interpolation, and the fraction that is tried where f is not finite.</summary>
    public const double LeastFraction = 0.01, MostFraction = 0.6, BlindFraction = 0.3;

    /// <summary>One far point says little about f near x. Without a Hessian, the first cut is no deeper than this.</summary>
    public const double FirstFraction = 0.1;

    /// <summary>A trial is worth an evaluation only if the box leaves it shorter than this share of the last.</summary>
    public const double WorthRetrying = 0.9;

    /// <summary>A trial that costs no evaluation is halved; or cut to a tenth, while the box leaves so little of it.</summary>
    public const double Halving = 0.5, Decimation = 0.1, MostlyCut = 1e-3;

    /// <summary>A bracket that is this narrow holds no other step.</summary>
    public const double NarrowestBracket = 1e-12;

    /// <summary>A slope that has fallen to this share of itself in one step has vanished.</summary>
    public const double Flat = 1e-8;

    // Noise and wrong gradients.

    /// <summary>The rounding of a sum of n terms is about this times √n times its size.</summary>
    public const double Rounding = 2e-15;

    /// <summary>
    /// Noise of this many times that is no mere cancellation: f has lost half its digits, as in single precision.
    /// </summary>
    public const double Noisy = 1e5;

    /// <summary>
    /// With rows, the slopes are believed where the values agree with them within this share of the merit's size.
    /// </summary>
    public const double MeritNoise = 1e-11;

    /// <summary>A gap is never put down to noise if it exceeds this share of the largest value that f has had.</summary>
    public const double LoudestNoise = 1e-4;

    /// <summary>Noise is taken to reach this many times the gap that showed it.</summary>
    public const double NoiseMargin = 4;

    /// <summary>Slopes are worth believing against values only if they change by less than this share along the step.</summary>
    public const double NearlyStraight = 0.25;

    /// <summary>A gap is noise once it has kept its size so many times and is so many times the promised decrease.</summary>
    public const double SteadyGapsOfNoise = 2, NoiseRatio = 100;

    /// <summary>A gap keeps its size if it stays above this share of the last while its ratio grows by this factor.</summary>
    public const double SteadyShare = 0.1, SteadyGrowth = 1.5;

    /// <summary>
    /// The gradient is wrong once the gap has kept its proportion to the step, within this share, so many times.
    /// </summary>
    public const double ProportionalWithin = 0.1, ProportionalGapsOfFault = 6;

    /// <summary>A wrong gradient may go on yielding tiny decreases for ever. So many failed searches end that.</summary>
    public const int MostFaults = 10;

    /// <summary>For so many steps, a fault is blamed if the solve gets stuck.</summary>
    public const int FaultMemory = 20;

    /// <summary>Beyond this, squares come close to overflowing, so x has gone as far as it can.</summary>
    public const double Runaway = 1e100;
}
