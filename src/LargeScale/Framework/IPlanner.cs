namespace LargeScale.Frameworks;

/// <summary>Whoever chooses the plan and supplies its directions. The loop decides what is accepted and when to stop.</summary>
internal interface IPlanner
{
    /// <summary>The plan for the next step.</summary>
    Plan Plan { get; }

    IStepDirection this[Method method] { get; }

    /// <summary>Does the set-up, once it is clear that steps are needed.</summary>
    void Prepare();

    /// <summary>Learns from the step just taken, and may change the plan.</summary>
    void NoteStep();
}
