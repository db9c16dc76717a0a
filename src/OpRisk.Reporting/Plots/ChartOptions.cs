namespace OpRisk.Reporting;

/// <summary>What can be set on every chart. Text is drawn as it is written, and is cut where it does not fit.</summary>
public sealed record ChartOptions
{
    /// <summary>The title; null, the default, for the chart's own.</summary>
    public string? Title { get; init; }

    /// <summary>The unit of the amounts, such as "million DKK", for the titles of the axes.</summary>
    public string? Unit { get; init; }

    /// <summary>The width in pixels, from 400 to 4,000; 640 by default.</summary>
    public int Width { get; init => field = Require.InRange(value, 400, 4000, nameof(Width)); } = 640;

    /// <summary>
    /// The height in pixels, from 300 to 4,000; 420 by default. A chart with a row for each cell takes the height that its rows
    /// need.
    /// </summary>
    public int Height { get; init => field = Require.InRange(value, 300, 4000, nameof(Height)); } = 420;

    /// <summary>The cell that the chart is about, named under the title so that a printed sheet stands alone.</summary>
    internal string? Cell { get; init; }

    /// <summary>The title of an axis of amounts.</summary>
    internal string Amount(string name) => string.IsNullOrWhiteSpace(Unit) ? name : $"{name} ({PlainText.Visible(Unit, 40)})";
}
