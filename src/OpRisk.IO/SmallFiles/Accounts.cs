using OpRisk.Capital;

namespace OpRisk.IO;

/// <summary>What a file of accounts gives for <see cref="Basel3Standardised"/>.</summary>
public sealed record Accounts
{
    internal Accounts() { }

    /// <summary>The business indicator, as the file states it or as its items give it.</summary>
    public required double BusinessIndicator { get; init; }

    /// <summary>
    /// The last three financial years, oldest first; empty when the file states the indicator itself.
    /// </summary>
    public IReadOnlyList<FinancialYear> Years { get; init; } = [];

    /// <summary>The year of the indicator, which is the last of the three; null when the file names no year.</summary>
    public int? LastYear { get; init; }

    /// <summary>
    /// The unit that a header or title states, such as "million EUR"; or null. Amounts are not scaled by it.
    /// </summary>
    public string? Unit { get; init; }

    /// <summary>The items that the file lacks, which count as zero, and years that do not match the losses.</summary>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];

    /// <summary>The accounts as of each year for which the file gives an indicator, oldest first.</summary>
    internal IReadOnlyList<Accounts> ByYear { get; init; } = [];

    /// <summary>
    /// The accounts as of the year in which the losses end, or else the nearest before it, or else the earliest. Later years,
    /// such as a plan's, are left out. A warning tells of those, and of accounts that end in another year than the losses.
    /// </summary>
    /// <param name="losses">The years of the losses, as in <see cref="Basel3Capital.Window"/>.</param>
    public Accounts Matching(ObservationWindow losses)
    {
        ArgumentNullException.ThrowIfNull(losses);
        if (ByYear.Count == 0) return this;
        Accounts chosen = ByYear.LastOrDefault(accounts => accounts.LastYear <= losses.End.Year) ?? ByYear[0];
        ModelWarning[] warnings = [.. chosen.Warnings, .. YearWarnings(chosen.LastYear!.Value, losses.End)];
        return chosen with { Unit = Unit, ByYear = ByYear, Warnings = warnings };
    }

    private IEnumerable<ModelWarning> YearWarnings(int year, DateOnly lastDay)
    {
        // A financial year that spans two calendar years may be named for either.
        int firstName = lastDay is { Month: 12, Day: 31 } ? lastDay.Year : lastDay.Year - 1;
        int yearsApart = Math.Max(firstName - year, year - lastDay.Year);
        string used = Invariant($"The business indicator is that of {year}");
        string end = Invariant($"the losses end on {lastDay:yyyy-MM-dd}");
        if (yearsApart > 0)
        {
            yield return new(WarningCodes.AccountsYear, $"{used}, but {end}. Give accounts and losses that end together.")
            {
                Weight = yearsApart > 1 ? WarningWeight.Grave : WarningWeight.Caution,
            };
        }
        else if (ByYear[^1].LastYear is { } latest && latest > year)
        {
            yield return new(
                WarningCodes.AccountsYear, Invariant($"{used}, since {end}. The later accounts, to {latest}, were left out."));
        }
    }
}
