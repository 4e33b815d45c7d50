using static LargeScale.Tests.Functions;

namespace LargeScale.Tests.Flows;

/// <summary>
/// A network whose flows and potentials were chosen first, and its costs to suit them. It has parallel arcs, loops, fixed and
/// unbounded arcs, and often several components.
/// </summary>
internal sealed class PlantedNetwork
{
    public PlantedNetwork(int seed, int nodes, int arcs, int shapes, double trapped = 0)
    {
        var random = new Random(seed);
        (double flowUnit, double costUnit) = (Math.Pow(10, random.Next(-2, 5)), Math.Pow(10, random.Next(0, 4)));
        double[] potentials = [.. Enumerable.Range(0, nodes).Select(_ => costUnit * random.NextDouble())],
            supplies = new double[nodes];
        for (int arc = 0; arc < arcs; arc++)
        {
            (int tail, int head) = (random.Next(nodes), random.Next(nodes));
            (double flow, double room, double price) =
                (flowUnit * (0.1 + random.NextDouble()), flowUnit * random.NextDouble(), costUnit * random.NextDouble());

            // The first half of the nodes sends all that it can.
            bool leaves = tail < nodes / 2 && head >= nodes / 2, enters = head < nodes / 2 && tail >= nodes / 2;
            (double lower, double upper, double reduced) =
                (trapped > 0 && leaves ? 2 : trapped > 0 && enters ? 1 : random.Next(7)) switch
                {
                    0 => (flow, flow, price),
                    1 => (flow, Inf, price),
                    2 => (flow - room, flow, -price),
                    3 => (flow, flow + room, price),
                    4 => (-Inf, Inf, 0),
                    5 => (0, Inf, 0),
                    _ => (flow - room, flow + room, 0.0),
                };
            Func<double, ArcCost> cost = Shape(random.Next(shapes), flowUnit, costUnit, random);
            cost(0).Evaluate(flow, out double slope, out _);
            Arcs.Add((tail, head, lower, upper, cost(potentials[tail] - potentials[head] + reduced - slope)));
            double value = Arcs[^1].Cost.Evaluate(flow, out _, out _);
            (Optimum, Size) = (Optimum + value, Size + Math.Abs(value));
            supplies[tail] += tail == head ? 0 : flow;
            supplies[head] -= tail == head ? 0 : flow;
        }

        (supplies[0], supplies[^1]) = (supplies[0] + (trapped * flowUnit), supplies[^1] - (trapped * flowUnit));
        Network = new FlowNetwork(supplies);
        Arcs.ForEach(arc => Network.AddArc(arc.Tail, arc.Head, arc.Lower, arc.Upper, arc.Cost));
    }

    public FlowNetwork Network { get; }

    public List<(int Tail, int Head, double Lower, double Upper, ArcCost Cost)> Arcs { get; } = [];

    public double Optimum { get; }

    /// <summary>The sum of the sizes of the arcs' costs.</summary>
    public double Size { get; }

    /// <summary>The supply of a set of nodes, less all that can leave it.</summary>
    public double Excess(int[] nodes)
    {
        var inside = nodes.ToHashSet();
        return nodes.Sum(node => Network.Supplies[node])
            + Arcs.Sum(arc => (inside.Contains(arc.Tail), inside.Contains(arc.Head)) switch
        {
            (true, false) => -Math.Min(arc.Upper, arc.Cost.Domain.Upper),
            (false, true) => Math.Max(arc.Lower, arc.Cost.Domain.Lower),
            _ => 0,
        });
    }

    private static Func<double, ArcCost> Shape(int shape, double flow, double cost, Random random)
    {
        double power = 0.5 + (3.5 * random.NextDouble());
        return shape switch
        {
            0 => ArcCost.Linear,
            1 => c => ArcCost.Quadratic(c, cost / flow),
            2 => c => ArcCost.Power(c, cost / Math.Pow(flow, power), power),
            3 => c => ArcCost.Entropy(c, cost, flow * power),
            4 => c => ArcCost.Log(c, cost * flow),
            5 => c => ArcCost.Ellipse(c, cost / flow, 4 * flow * flow),
            _ => c => ArcCost.Custom((double x, out double slope, out double curvature) =>
            {
                (slope, curvature) = (c + (cost * Math.Sinh(x / flow)), cost / flow * Math.Cosh(x / flow));
                return (c * x) + (cost * flow * Math.Cosh(x / flow));
            }),
        };
    }
}
