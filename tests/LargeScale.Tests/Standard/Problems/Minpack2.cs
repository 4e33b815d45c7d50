using System.Buffers;
using System.Runtime.CompilerServices;
using static LargeScale.Tests.Standard.StandardProblem;

namespace LargeScale.Tests.Standard;

/// <summary>
/// Two problems of Averick, Carter, Moré and Xue, The MINPACK-2 Test Problem Collection (1992), with bounds. Both use
/// linear elements on a unit square with side × side inner nodes. No optimum is published for these sizes.
/// </summary>
internal static class Minpack2
{
    /// <summary>The least area that spans the edge of Enneper's surface and stays within 0.1 of the plane.</summary>
    public static StandardProblem MinimalSurface(int side)
    {
        int n = side * side, width = side + 2;
        double h = 1.0 / (side + 1);
        double[] edge = new double[width * width];
        for (int k = 0; k < width; k++)
        {
            edge[k] = edge[(width * (width - 1)) + k] = Enneper((k * h) - 0.5, 0.5);
            edge[k * width] = edge[(k * width) + width - 1] = Enneper(0.5, (k * h) - 0.5);
        }

        return new($"Minimal surface {side}²", (x, g) => Area(side, edge, x, g), Fill(n, -0.1), Fill(n, 0.1), new double[n]);
    }

    /// <summary>Bratu's solid fuel ignition: ∫ ½|∇v|² − λeᵛ with λ = 5, v = 0 on the edge and 0.1 ≤ v ≤ 1 inside.</summary>
    public static StandardProblem Combustion(int side)
    {
        const double Lambda = 5;
        int n = side * side;
        double h = 1.0 / (side + 1);
        int StepsToEdge(int k) => Math.Min(k + 1, side - k);
        double[] start = Fill(n, k =>
            Lambda / (Lambda + 1) * Math.Sqrt(h * Math.Min(StepsToEdge((k - 1) / side), StepsToEdge((k - 1) % side))));
        return new($"Combustion {side}²", (x, g) => Energy(side, Lambda * h * h, x, g), Fill(n, 0.1), Fill(n, 1), start);
    }

    /// <summary>The five-point Laplacian, which resembles the Hessian of both problems.</summary>
    public static CsrMatrix Laplacian(int side)
    {
        int n = side * side;
        List<int> starts = [0], columns = [];
        List<double> values = [];
        for (int k = 0; k < n; k++)
        {
            int left = k % side > 0 ? k - 1 : -1, right = k % side < side - 1 ? k + 1 : -1;
            foreach (int j in (ReadOnlySpan<int>)[k - side, left, k, right, k + side])
            {
                if (j >= 0 && j < n)
                {
                    columns.Add(j);
                    values.Add(j == k ? 4 : -1);
                }
            }

            starts.Add(columns.Count);
        }

        return new CsrMatrix(n, n, starts.ToArray(), columns.ToArray(), values.ToArray());
    }

    /// <summary>u² − v², where ξ = u + uv² − u³/3 and η = −v − u²v + v³/3. The iteration contracts for |ξ|, |η| ≤ ½.</summary>
    private static double Enneper(double xi, double eta)
    {
        (double u, double v) = (xi, -eta);
        for (int iteration = 0; iteration < 200; iteration++)
        {
            (u, v) = (xi / (1 + (v * v) - (u * u / 3)), -eta / (1 + (u * u) - (v * v / 3)));
        }

        return (u * u) - (v * v);
    }

    private static double Area(int side, double[] edge, ReadOnlySpan<double> x, Span<double> gradient)
    {
        int width = side + 2;
        double h = 1.0 / (side + 1), area = 0;
        double[] heights = ArrayPool<double>.Shared.Rent(2 * edge.Length);
        Span<double> v = heights.AsSpan(0, edge.Length), pull = heights.AsSpan(edge.Length, edge.Length);
        edge.CopyTo(v);
        pull.Clear();
        for (int row = 0; row < side; row++)
        {
            x.Slice(row * side, side).CopyTo(v[(((row + 1) * width) + 1)..]);
        }

        for (int row = 0; row <= side; row++)
        {
            double strip = 0;
            for (int k = row * width; k <= (row * width) + side; k++)
            {
                strip += Triangle(v, pull, h, k, 1, width) + Triangle(v, pull, h, k + width + 1, -1, -width);
            }

            area += strip;
        }

        for (int row = 0; row < side; row++)
        {
            pull.Slice(((row + 1) * width) + 1, side).CopyTo(gradient[(row * side)..]);
        }

        ArrayPool<double>.Shared.Return(heights);
        return area;
    }

    /// <summary>The area over the triangle with its right angle at node k. Adds its derivatives to the pull.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Triangle(ReadOnlySpan<double> v, Span<double> pull, double h, int k, int across, int up)
    {
        double a = v[k + across] - v[k], b = v[k + up] - v[k], root = Math.Sqrt((h * h) + (a * a) + (b * b)), rate = h / 2 / root;
        pull[k + across] += rate * a;
        pull[k + up] += rate * b;
        pull[k] -= rate * (a + b);
        return h / 2 * root;
    }

    /// <summary>
    /// The five-point form that the elements give. The edge's share of the source is a constant and is left out.
    /// </summary>
    private static double Energy(int side, double source, ReadOnlySpan<double> x, Span<double> gradient)
    {
        double energy = 0;
        for (int row = 0, k = 0; row < side; row++)
        {
            double strip = 0;
            for (int column = 0; column < side; column++, k++)
            {
                double across = (column > 0 ? x[k - 1] : 0) + (column < side - 1 ? x[k + 1] : 0);
                double along = (row > 0 ? x[k - side] : 0) + (row < side - 1 ? x[k + side] : 0);
                double diffusion = (4 * x[k]) - across - along, heat = source * Math.Exp(x[k]);
                gradient[k] = diffusion - heat;
                strip += (x[k] * diffusion / 2) - heat;
            }

            energy += strip;
        }

        return energy;
    }
}
