namespace OpRisk.IO;

/// <summary>Positive prices, one for each date, oldest first, with a record of how they were read. Immutable.</summary>
public sealed class PriceSeries
{
    internal PriceSeries(
        IReadOnlyList<DateOnly> dates,
        IReadOnlyList<double> prices,
        FileLayout layout,
        string sha256,
        IReadOnlyList<ModelWarning> warnings) =>
        (Dates, Prices, Layout, Sha256, Warnings) = (dates, prices, layout, sha256, warnings);

    /// <summary>The dates, in rising order.</summary>
    public IReadOnlyList<DateOnly> Dates { get; }

    /// <summary>The price on each of <see cref="Dates"/>.</summary>
    public IReadOnlyList<double> Prices { get; }

    /// <summary>The SHA-256 hash of the file's bytes, in lower-case hexadecimal.</summary>
    public string Sha256 { get; }

    /// <summary>The encoding, columns and formats that were used.</summary>
    public FileLayout Layout { get; }

    /// <summary>Rows that were left out, and readings that deserve a check.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; }

    /// <summary>
    /// A new array of ln(Pᵢ₊₁/Pᵢ), one shorter than the prices. A fall is negative: change the sign to get losses.
    /// </summary>
    public double[] LogReturns() => [.. Prices.Zip(Prices.Skip(1), LogReturn)];

    // The ratio keeps more digits than a difference of logarithms, unless it overflows.
    private static double LogReturn(double from, double to) =>
        double.IsNormal(to / from) ? Math.Log(to / from) : Math.Log(to) - Math.Log(from);
}
