namespace LargeScale.Benchmarks.Quadratics;

/// <summary>About <c>size</c> evenly spaced points inside the unit square or cube.</summary>
internal sealed class Lattice
{
    private readonly int[] _strides;

    public Lattice(int size, int dimensions)
    {
        Side = (int)Math.Round(Math.Pow(size, 1.0 / dimensions));
        _strides = [.. Enumerable.Range(0, dimensions).Select(axis => (int)Math.Pow(Side, axis))];
    }

    public int Side { get; }

    public int Count => _strides[^1] * Side;

    public double Spacing => 1.0 / (Side + 1);

    /// <summary>A node's index along an axis.</summary>
    public int Place(int node, int axis) => node / _strides[axis] % Side;

    /// <summary>A function of the coordinates, at each node.</summary>
    public double[] Sample(Func<double[], double> function)
    {
        var (values, point) = (new double[Count], new double[_strides.Length]);
        for (int node = 0; node < values.Length; node++)
        {
            for (int axis = 0; axis < point.Length; axis++)
            {
                point[axis] = (Place(node, axis) + 1) * Spacing;
            }

            values[node] = function(point);
        }

        return values;
    }

    /// <summary>Springs between neighbours and to the fixed surface, with a stiffness for each node and axis.</summary>
    public Springs Springs(Func<int, int, double> stiffness)
    {
        var springs = new Springs(Count);
        for (int node = 0; node < Count; node++)
        {
            for (int axis = 0; axis < _strides.Length; axis++)
            {
                int place = Place(node, axis);
                if (place > 0)
                {
                    springs.Join(node - _strides[axis], node, stiffness(node, axis));
                }

                if (place == 0 || place == Side - 1)
                {
                    springs.Anchor(node, stiffness(node, axis));
                }
            }
        }

        return springs;
    }
}
