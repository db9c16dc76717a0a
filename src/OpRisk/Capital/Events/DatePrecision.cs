namespace OpRisk.Capital;

/// <summary>How closely the dates of events are known, finest first.</summary>
public enum DatePrecision
{
    /// <summary>To the day.</summary>
    Day,

    /// <summary>To the calendar month.</summary>
    Month,

    /// <summary>To the calendar quarter.</summary>
    Quarter,

    /// <summary>To the calendar year.</summary>
    Year,
}
