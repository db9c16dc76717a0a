using MathNet.Numerics;

namespace OpRisk.Capital;

/// <summary>Losses come to light months or years after they occur, so a history dated by occurrence is thin at its end.</summary>
internal static class LateBooking
{
    private const int ComparedMonths = 36;
    private const double Significance = 0.001;

    // Months with more of their due than this are not thin, however sure the shortfall.
    private const double ThinShare = 0.75;

    private static readonly int[] LastMonths = [3, 6, 12, 24];
    private static readonly string[] Words = ["occur", "incident", "event date", "date of event", "ocorr", "ocurr", "surven"];

    /// <summary>Whether a file's header says that its dates are those of occurrence.</summary>
    public static bool IsLikelyIn(ILossLedger? file) => file?.Columns.Any(column => column.Job == ColumnJob.Date
        && Words.Any(word => column.Header.Replace('_', ' ').Contains(word, StringComparison.OrdinalIgnoreCase))) == true;

    /// <summary>A warning if the bank's last months have far fewer losses than the three years before them.</summary>
    public static ModelWarning? Warning(CellData[] cells, ObservationWindow window, BookingPeriod? precision)
    {
        DateOnly[] dates = [.. cells.SelectMany(cell => cell.ComparableDates())];
        var thin =
            from months in LastMonths
            where months >= (precision?.Months ?? 1) && window.Years >= 2 * months / 12.0 && window.Start.Year > ComparedMonths
            let start = window.End.AddDays(1).AddMonths(-months)
            let earlier = new[] { start.AddMonths(-ComparedMonths), window.Start }.Max()
            let share = (window.End.DayNumber + 1.0 - start.DayNumber) / (window.End.DayNumber + 1 - earlier.DayNumber)
            let seen = dates.Count(date => date >= start)
            let before = dates.Count(date => date >= earlier) - seen
            let due = before * share / (1 - share)
            where seen < ThinShare * due
            let chance = SpecialFunctions.BetaRegularized(before, seen + 1, 1 - share)
            where chance < Significance
            orderby chance
            select Invariant($"The last {months} months have {seen:N0} losses, where about {due:N0} were due. ");
        return thin.FirstOrDefault() is { } finding
            ? new(
                WarningCodes.ThinLastYear,
                $"{finding}The dates are of occurrence, so the rest may be booked late. A drifting frequency does not follow "
                + "that fall; for any other, end the window earlier.")
            : null;
    }
}
