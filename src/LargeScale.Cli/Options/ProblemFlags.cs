using System.CommandLine;
using LargeScale.Cli.Hosting;
using LargeScale.Formats;

namespace LargeScale.Cli.Options;

/// <summary>The options of <c>solve</c> that say what the problem is.</summary>
internal sealed class ProblemFlags
{
    private readonly TextOption _quadratic = new(
        "--quadratic", "FILE", "The symmetric matrix Q of min x'Qx/2 + c'x: Matrix Market, .npz, .npy, LIBSVM or CSV.");

    private readonly TextOption _linear =
        new("--linear", "FILE|NUMBER", "The vector c of a term c'x; with Q, several as columns.");
    private readonly TextOption _matrix = new("--matrix", "FILE", "The matrix A of min |Ax - b|^2 / 2, in the same formats.");

    private readonly TextOption _rhs = new(
        "--rhs", "FILE|NUMBER", "The vector b, or several as columns. [default: a LIBSVM file's labels]");

    private readonly RegressionFlags _regression = new();
    private readonly TextOption _lower = new("--lower", "FILE|NUMBER", "Lower bounds. [default: -inf]");
    private readonly TextOption _upper = new("--upper", "FILE|NUMBER", "Upper bounds. [default: inf]");
    private readonly TextOption _start = new("--start", "FILE|NUMBER", "The first point, or one for each column. [default: 0]");
    private readonly SwitchOption _symmetrize = new("--symmetrize", "Use (Q + Q')/2 if Q is not symmetric.");
    private readonly ChoiceOption<CsvLayout> _csvLayout = new("--csv-layout", "How a CSV file holds the matrix.");
    private readonly ChoiceOption _indexBase = new("--index-base", "The first index in LIBSVM files and CSV triplets.", "0", "1");
    private readonly CountOption _rows = new("--rows", 0, "The matrix's rows, where its file cannot show empty ones.");
    private readonly CountOption _columns = new("--columns", 0, "The matrix's columns, likewise.");

    public Option[] All =>
    [
        _quadratic, _linear, _matrix, _rhs, .. _regression.All, _lower, _upper, _start,
        _symmetrize, _csvLayout, _indexBase, _rows, _columns,
    ];

    public TextOption Start => _start;

    /// <summary>The inputs that no output may replace. The start is not among them.</summary>
    public static string?[] ProtectedPaths(BoxProblemFiles files) =>
        [files.Quadratic, files.Linear, files.Matrix, files.Rhs, files.Weights, files.Lower, files.Upper];

    public BoxProblemFiles FilesIn(ParseResult arguments) => Checked(new BoxProblemFiles
    {
        Quadratic = _quadratic.ValueIn(arguments),
        Linear = _linear.ValueIn(arguments),
        Matrix = _matrix.ValueIn(arguments),
        Rhs = _rhs.ValueIn(arguments),
        Weights = _regression.WeightsIn(arguments),
        Terms = _regression.TermsIn(arguments),
        Lower = _lower.ValueIn(arguments),
        Upper = _upper.ValueIn(arguments),
        Start = _start.ValueIn(arguments),
        Symmetrize = _symmetrize.ValueIn(arguments),
        MatrixOptions = new MatrixOptions
        {
            CsvLayout = _csvLayout.ValueIn(arguments),
            IndexBase = _indexBase.IndexIn(arguments),
            Rows = _rows.ValueIn(arguments),
            Columns = _columns.ValueIn(arguments),
        },
    });

    private static BoxProblemFiles Checked(BoxProblemFiles files) => files switch
    {
        { Matrix: { } path, Quadratic: null, Rhs: null } when !Path.Exists(path) =>
            throw new UsageException($"{path}: the file does not exist. Unless it is a LIBSVM file, it also needs --rhs."),
        { Quadratic: not null, Matrix: null, Rhs: null } or { Matrix: not null, Quadratic: null } => files,
        _ => throw new UsageException("Give either --quadratic and --linear, or --matrix and --rhs, or --model."),
    };
}
