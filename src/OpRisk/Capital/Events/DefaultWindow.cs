namespace OpRisk.Capital;

/// <summary>How the observation window is found from the usable events, when none is given.</summary>
public enum DefaultWindow
{
    /// <summary>The whole calendar years that the events span.</summary>
    CalendarYears,

    /// <summary>
    /// From the first event to the last. Each end moves out to the edge of its year, quarter or month if chance can
    /// explain the quiet days between, so an extract taken in mid-year ends in mid-year.
    /// </summary>
    FollowEvents,
}
