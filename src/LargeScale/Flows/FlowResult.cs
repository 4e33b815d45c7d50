using LargeScale.Flows;
using LargeScale.Frameworks;
using static System.FormattableString;

namespace LargeScale;

/// <summary>How a flow solve ended. It has converged if the imbalance and the gap are at most the tolerance.</summary>
public sealed class FlowResult
{
    internal FlowResult()
    {
    }

    /// <summary>Why the solve ended.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>Whether the stopping test holds at the returned flows and potentials.</summary>
    public bool Converged => Status == SolveStatus.Converged;

    /// <summary>Each arc's flow, within its bounds.</summary>
    public ReadOnlyMemory<double> Flows { get; internal init; }

    /// <summary>Each node's potential. On an arc within its bounds, the cost's slope is the tail's less the head's.</summary>
    public ReadOnlyMemory<double> Potentials { get; internal init; }

    /// <summary>The total cost.</summary>
    public double Value => Residuals.Value;

    /// <summary>‖outflow − inflow − supply‖₂ over ‖supply‖₂, or over 1 if there is no supply.</summary>
    public double Imbalance => Residuals.Primal;

    /// <summary>A bound on the distance from the cost to the Lagrangian dual at the potentials, over max(1, |cost|).</summary>
    public double Gap => Residuals.Gap;

    /// <summary>If the problem is infeasible, a set of nodes that proves it, in ascending order. Otherwise it is empty.</summary>
    public ReadOnlyMemory<int> TrappedNodes => Cut?.Nodes;

    /// <summary>
    /// The supply that cannot get out of <see cref="TrappedNodes"/>; or, if negative, the demand that cannot get in.
    /// </summary>
    public double TrappedSupply => Cut?.Excess ?? 0;

    /// <summary>The number of steps. With linear and quadratic costs alone they are those of the interior method.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The time taken, with all set-up.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The method, in words. The wording may change.</summary>
    public string Method { get; internal init; } = "";

    /// <summary>The status as a sentence.</summary>
    public string Message => Describe(node => Invariant($"{node}"));

    internal Residuals Residuals { get; init; }

    internal Cut? Cut { get; init; }

    /// <summary>As <see cref="Message"/>, with your own names for the nodes.</summary>
    public string Describe(Func<int, string> nameOfNode)
    {
        const int MostNamed = 10;
        ArgumentNullException.ThrowIfNull(nameOfNode);
        if (Cut is not (int[] nodes, double excess))
        {
            return Status.Describe();
        }

        string names = (nodes.Length == 1 ? "node " : "nodes ") + string.Join(", ", nodes.Take(MostNamed).Select(nameOfNode))
            + (nodes.Length > MostNamed ? Invariant($" and {nodes.Length - MostNamed} more") : "");
        return excess > 0
            ? Invariant($"The problem is infeasible: a supply of {excess:G9} cannot get out of {names}.")
            : Invariant($"The problem is infeasible: a demand of {-excess:G9} cannot get into {names}.");
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Message} Cost {Value}, imbalance {Imbalance:0.0e0}, gap {Gap:0.0e0}.");
}
