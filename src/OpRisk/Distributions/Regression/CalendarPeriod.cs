namespace OpRisk.Distributions;

/// <summary>A division of the calendar. Its value is its number of months.</summary>
public enum CalendarPeriod
{
    /// <summary>A calendar month.</summary>
    Month = 1,

    /// <summary>Three months from January, April, July or October.</summary>
    Quarter = 3,

    /// <summary>A calendar year.</summary>
    Year = 12,
}
