namespace OpRisk.IO;

/// <summary>The order of the three numbers of a date.</summary>
public enum DateOrder
{
    /// <summary>31/12/2024.</summary>
    DayMonthYear,

    /// <summary>12/31/2024.</summary>
    MonthDayYear,

    /// <summary>24/12/31.</summary>
    YearMonthDay,
}
