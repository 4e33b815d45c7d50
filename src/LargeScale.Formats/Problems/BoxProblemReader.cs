namespace LargeScale.Formats;

/// <summary>Reads the files of a problem and checks that they fit together.</summary>
internal sealed class BoxProblemReader(BoxProblemFiles files, Action<string>? warn)
{
    private readonly VectorInput _linear = new(files.Linear ?? "0", "the linear term", warn) { MayHaveColumns = true };
    private readonly VectorInput _lower = new(files.Lower ?? "-inf", "the lower bound", warn) { MayBeInfinite = true };
    private readonly VectorInput _upper = new(files.Upper ?? "inf", "the upper bound", warn) { MayBeInfinite = true };
    private readonly VectorInput _start = new(files.Start ?? "0", "the start", warn) { MayHaveColumns = true };

    private readonly VectorInput? _rhs =
        files.Rhs is null ? null : new(files.Rhs, "the right-hand side", warn) { MayHaveColumns = true };

    public BoxProblem Read()
    {
        var model = files switch
        {
            { Quadratic: { } path, Matrix: null, Rhs: null } => ReadQuadratic(path),
            { Matrix: { } path, Quadratic: null, Linear: null } => ReadLeastSquares(path),
            _ => throw new InputException("give either a quadratic and its linear term, or a matrix and its right-hand side"),
        };
        var (variables, count) = (model.Matrix.Columns, model.Columns.Length);
        var reason = $"{files.Quadratic ?? files.Matrix} has {variables} columns";
        var (lower, upper) = (_lower.Read(variables, reason), _upper.Read(variables, reason));
        BoundsCheck.Require(lower, upper);
        var starts = _start.Read(variables, reason, count).Columns;
        return starts.Length == 1 || starts.Length == count
            ? new BoxProblem(model, lower.Values, upper.Values, starts)
            : throw new InputException(
                $"the start has {starts.Length} columns, but {files.Linear ?? files.Rhs ?? "the problem"} has {count}; " +
                "give one start for all, or one for each",
                files.Start);
    }

    private Model ReadQuadratic(string path)
    {
        var rule = new MatrixRule(files.MatrixOptions)
        {
            IsQuadratic = true,
            RowsOfInputs = FindVariables,
            ColumnsOfInputs = FindVariables,
        };
        var file = MatrixFile.Read(path, rule, warn);
        if (file.Labels is not null)
        {
            file.Source.Warn("the labels are not used: they are a right-hand side only for --matrix");
        }

        var q = Symmetrizer.Require(file, files.Symmetrize);
        return new Model(q, _linear.Read(q.Rows, $"{path} has {q.Rows} rows").Columns, IsQuadratic: true);
    }

    private Model ReadLeastSquares(string path)
    {
        if (files.Symmetrize)
        {
            throw new InputException("--symmetrize applies to --quadratic, not to --matrix");
        }

        var rule = new MatrixRule(files.MatrixOptions)
        {
            NeedsLabels = _rhs is null,
            RowsOfInputs = () => VectorInput.FindLength(_rhs),
            ColumnsOfInputs = FindVariables,
        };
        var file = MatrixFile.Read(path, rule, warn);
        var a = file.Matrix;
        return new Model(a, _rhs?.Read(a.Rows, $"{path} has {a.Rows} rows").Columns ?? [file.Labels!], IsQuadratic: false);
    }

    private int? FindVariables() => VectorInput.FindLength(_linear, _lower, _upper, _start);
}
