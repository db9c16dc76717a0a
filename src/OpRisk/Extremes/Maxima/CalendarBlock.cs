namespace OpRisk.Extremes;

/// <summary>One block of <see cref="BlockMaxima"/>.</summary>
public sealed class CalendarBlock
{
    internal CalendarBlock() { }

    /// <summary>Its first day.</summary>
    public required DateOnly Start { get; init; }

    /// <summary>The number of values in it.</summary>
    public required int Count { get; init; }

    /// <summary>The largest of them; null when there is none.</summary>
    public required double? Maximum { get; init; }
}

/// <summary>The length of a calendar block.</summary>
public enum BlockLength
{
    /// <summary>A calendar month.</summary>
    Month,

    /// <summary>Three months, from January, April, July or October.</summary>
    Quarter,

    /// <summary>A calendar year.</summary>
    Year,
}
