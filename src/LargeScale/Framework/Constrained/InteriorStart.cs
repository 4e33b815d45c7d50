using LargeScale.Interior;
using LargeScale.Kernels;

namespace LargeScale.Frameworks;

/// <summary>
/// Mehrotra's start, in the model's metric: the nearest point on the rows shows how far x has to go, the gradient there shows how
/// large the prices are, and their product centres it.
/// </summary>
internal sealed class InteriorStart(IConstrainedProblem problem, InteriorPoint interior)
{
    /// <summary>Springs that are so many times as stiff as the model leave it no say in a projection.</summary>
    private const double Overwhelming = 1e8;

    /// <summary>The prices are about this share of the gradient's largest component.</summary>
    private const double PriceShare = 0.5;

    /// <summary>So many steps in a row below this length are a crawl.</summary>
    private const double CrawlSteps = 3, CrawlLength = 0.1;

    /// <summary>
    /// A start is too small once x or the prices have outgrown it by this factor. A new one leaves as much room.
    /// </summary>
    private const double Outgrown = 10;

    /// <summary>A problem that outgrows so many more starts has no solution to grow towards.</summary>
    private const int MostRestarts = 2;

    private double _force;
    private int _shortSteps, _restarts;

    /// <summary>The distance, in the metric, that x is taken to have to go.</summary>
    public double Distance { get; private set; }

    public void Place()
    {
        (IRowModel model, Space space) = (problem.Model, problem.Space);
        model.Stiffen(0);
        model.Stiffen(Overwhelming * OrOne(space.LargestCurvature(model.Springs, model.Metric)));
        interior.Begin(space, problem.X, model);
        interior.ProjectOntoRows(problem.Box, model.Springs, model);

        (double outside, double typical) = space.Extent(problem.Box, interior.X, model.Metric);
        Distance = OrOne(Math.Max(outside, typical));
        _force = OrOne(PriceShare * space.LargestForce(interior.Gradient, model.Metric));
        Centre();
    }

    /// <summary>
    /// An interior method crawls when its start is much smaller than the solution. Then it starts again, larger.
    /// </summary>
    public bool TryEnlarge()
    {
        _shortSteps = interior.LastLength < CrawlLength ? _shortSteps + 1 : 0;
        if (_shortSteps < CrawlSteps || _restarts == MostRestarts)
        {
            return false;
        }

        double distance = problem.Space.LargestMove(interior.X, problem.Model.Metric);
        double force = problem.Space.LargestForce(interior.Gradient, problem.Model.Metric);
        if (distance < Outgrown * Distance && force < Outgrown * _force)
        {
            return false;
        }

        // Either grows when the other is too small, so the prices get more room only if x has enough.
        (Distance, _force) = distance >= Outgrown * Distance ? (Outgrown * distance, _force) : (Distance, Outgrown * force);
        (_shortSteps, _restarts) = (0, _restarts + 1);
        Centre();
        return true;
    }

    private void Centre()
    {
        problem.Model.Stiffen(_force / Distance);
        interior.Centre(problem.Box, _force * Distance, problem.Model.Springs, problem.Model);
    }

    private static double OrOne(double size) => double.IsNormal(size) ? size : 1;
}
