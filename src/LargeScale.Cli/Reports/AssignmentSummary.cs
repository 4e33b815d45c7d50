using LargeScale.Cli.Hosting;
using LargeScale.Formats;
using LargeScale.Traffic;

namespace LargeScale.Cli.Reports;

/// <summary>What <c>assign</c> prints, and keeps as summary.json.</summary>
internal static class AssignmentSummary
{
    public static Summary Of(AssignmentResult result, LoadedScenario scenario, IReadOnlyList<string> warnings) => Summary
        .OfSolve(result.Status, result.Converged, result.Message)
        .Add("objective", result.Objective, "Objective")
        .Add("relativeGap", result.RelativeGap, "Relative gap", "0.00e+00")
        .Add("iterations", result.Iterations, "Iterations", "N0")
        .Add("solveSeconds", result.Elapsed.TotalSeconds, "Solve seconds", "F3")
        .Add("links", result.Links.Count, "Links", "N0")
        .Add("assignedDemand", Total(result, part => part.AssignedDemand), "Trips assigned", "N2")
        .Add("intrazonalDemand", Total(result, part => part.IntrazonalDemand), "Trips within zones", "N2")
        .Add("unreachableDemand", result.UnreachableDemand, "Trips unreachable", "N2")
        .Add("totalTime", Total(result, part => part.TotalTime), "Total time", "N2")
        .Add("totalDistance", Total(result, part => part.TotalDistance), "Total distance", "N2")
        .Add("classes", result.Classes.Select(Of))
        .Add("assumptions", scenario.Assumptions)
        .Add("warnings", warnings);

    private static Summary Of(ClassResult part) => new Summary()
        .Add("name", part.Name)
        .Add("assignedDemand", part.AssignedDemand)
        .Add("intrazonalDemand", part.IntrazonalDemand)
        .Add("unreachableDemand", part.UnreachableDemand)
        .Add("totalCost", part.TotalCost)
        .Add("totalTime", part.TotalTime)
        .Add("totalDistance", part.TotalDistance)
        .Add("totalToll", part.TotalToll);

    private static double Total(AssignmentResult result, Func<ClassResult, double> value) => result.Classes.Sum(value);
}
