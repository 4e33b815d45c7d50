namespace LargeScale.Traffic;

/// <summary>
/// The dual of finding the route flows of greatest entropy with given volumes v: Σ trips · ln Σ exp(−β·route) + βᵀv, for one
/// multiplier β on each arc. Its gradient is v less the logit load.
/// </summary>
internal sealed class EntropyDual(ChoiceTable table, double[] volumes, double leastCurvature) : IHessianProduct, IHessianDiagonal
{
    private readonly double[] _costs = new double[table.Demands.Length], _flows = new double[table.Demands.Length];
    private readonly double[] _rises = new double[table.Demands.Length], _falls = new double[table.Demands.Length];
    private readonly double[] _shares = new double[table.View.WayCount], _wayRises = new double[table.View.WayCount];
    private bool _isLoaded;

    /// <summary>What is added to the Hessian's diagonal.</summary>
    public double Damping { get; set; }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        MoveTo(x);
        var value = default(AccurateSum);
        var demands = table.Demands;
        for (var arc = 0; arc < x.Length; arc++)
        {
            gradient[arc] = volumes[arc] - _flows[arc];
            value.Add(x[arc] * (volumes[arc] - demands[arc]));
        }

        for (var choice = x.Length; choice < demands.Length; choice++)
        {
            value.Add(-demands[choice] * _costs[choice]);
        }

        return value.Value;
    }

    public void PrepareHessian(ReadOnlySpan<double> x) => MoveTo(x);

    public void MultiplyHessian(ReadOnlySpan<double> vector, Span<double> product)
    {
        vector.CopyTo(_rises);
        ChoiceKernels.PriceRises(table.View, _shares, _rises, _wayRises);
        ChoiceKernels.LoadFalls(table.View, _shares, _flows, _rises, _wayRises, _falls);
        for (var arc = 0; arc < product.Length; arc++)
        {
            product[arc] = _falls[arc] + (Damping * vector[arc]);
        }
    }

    /// <remarks>It leaves out how an arc's multiplier acts on the choices round the one that holds it.</remarks>
    public void GetHessianDiagonal(ReadOnlySpan<double> x, Span<double> diagonal)
    {
        MoveTo(x);
        var choices = table.View;
        Array.Fill(_falls, Damping + leastCurvature);
        for (var choice = choices.ArcCount; choice < choices.ItemCount; choice++)
        {
            for (var (way, end) = choices.WaysOf(choice); way < end; way++)
            {
                choices.AddAlong(way, _flows[choice] * _shares[way] * (1 - _shares[way]), _falls);
            }
        }

        _falls.AsSpan(0, x.Length).CopyTo(diagonal);
    }

    private void MoveTo(ReadOnlySpan<double> x)
    {
        if (!_isLoaded || !x.SequenceEqual(_costs.AsSpan(0, x.Length)))
        {
            x.CopyTo(_costs);
            ChoiceKernels.Price(table.View, _costs, _shares);
            table.Demands.CopyTo(_flows);
            ChoiceKernels.Load(table.View, _shares, _flows);
            _isLoaded = true;
        }
    }
}
