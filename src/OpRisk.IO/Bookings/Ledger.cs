using OpRisk.Capital;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;
using OpRisk.Numerics;

namespace OpRisk.IO.Bookings;

/// <summary>Takes a table's amounts to events, one step of the reconciliation at a time.</summary>
internal sealed class Ledger
{
    // Fewer negative amounts than this may be the reversals of a very short file.
    private const int FewestCertainlyNegative = 3;
    private const double SmallestPlaceholder = 999_999;

    private readonly LossFileOptions options;
    private readonly Findings findings;
    private readonly List<ReconciliationStep> steps;
    private Posting[] postings = [];

    public Ledger(Table table, LossFileOptions options, Findings findings)
    {
        (this.options, this.findings, steps) = (options, findings, [.. table.Steps]);
        (Events, Currency, Unit) = (table.Entries, table.Layout.Currency, table.Unit);
        double sum = Review(table.Entries);
        if (table.Details is { } details)
        {
            postings = details.Postings(table.Entries, table.Cells);
            Restate(table.Cells);
            Groups = new(postings, table.Cells, findings);
            Events = Groups.Events;
            steps.Add(new("grouped", "Further bookings of an event", postings.Length - Events.Count, 0));
            sum = Total();
        }

        findings.ThrowIfAny();
        Reconciliation = Reconciliation.Of(steps, Events.Count, sum);
    }

    public EntryList Events { get; }

    /// <summary>The bookings of each event; null when each is one row as it stands.</summary>
    public EventGroups? Groups { get; }

    public string? Currency { get; private set; }

    public string? Unit { get; private set; }

    public Reconciliation Reconciliation { get; }

    // Looks for amounts that cannot be meant as they stand, and returns their sum.
    private double Review(EntryList entries)
    {
        CompensatedSum sum = default;
        var placeholders = new RowTally();
        (int positive, int negative) = (0, 0);
        for (int i = 0; i < entries.Count; i++)
        {
            double amount = entries[i].Amount;
            sum.Add(amount);
            // A credit has the sign of its flag, whichever it is written with.
            if (entries.Details?[i].IsCredit == true) continue;
            positive += amount > 0 ? 1 : 0;
            negative += amount < 0 ? 1 : 0;
            if (Math.Abs(amount) >= SmallestPlaceholder && IsAllNines(Math.Abs(amount)))
                placeholders.Add(entries[i].Row, Invariant($"{amount}"));
        }

        if (placeholders.Count > 0)
            findings.Advise(
                WarningCodes.DoubtfulAmounts,
                $"Amounts of nines alone may be placeholders: {placeholders}",
                nameof(options.Drop));
        if (options.LossesNegative is true) ReviewSigns(negative, positive, -sum.Value);
        else ReviewSigns(positive, negative, sum.Value);
        return sum.Value;
    }

    private static bool IsAllNines(double amount)
    {
        long power = (long)amount + 1;
        while (power % 10 == 0) power /= 10;
        return power == 1 && (double.IsInteger(amount) || Math.Round(amount % 1, 2) == 0.99);
    }

    private void ReviewSigns(int losses, int gains, double sum)
    {
        if (sum >= 0 && gains <= losses) return;
        const string Option = nameof(options.LossesNegative);
        string sign = options.LossesNegative is true ? "positive" : "negative";
        string cause = Invariant($"{gains:N0} of {losses + gains:N0} amounts are {sign}");
        if (options.LossesNegative is null && sum < 0 && gains >= Math.Max(losses, FewestCertainlyNegative))
            throw Findings.Fatal(
                InputFaultKind.Ambiguous,
                default,
                $"{cause}, and so is their sum: losses seem to be booked as negatives",
                Option);
        findings.Advise(WarningCodes.DoubtfulAmounts, $"{cause}, and were read as gains or recoveries", Option);
    }

    private void Restate(string[] cells)
    {
        string all = Printable.Rows(postings.Length);
        if (options.LossesNegative is true)
            Step("sign-turned", $"Change of sign in {all}, as losses are booked negative", TurnSigns);
        if (postings.Count(IsPositiveCredit) is > 0 and int credits)
            Step("credits", $"Change of sign in {Printable.Rows(credits)} marked as credits", TurnCredits);
        var repeats = new RepeatedAmounts(postings, cells, byEvent: options.EventIdColumn is not null);
        if (options.DropRepeats)
            Step(WarningCodes.RepeatedAmounts, "Repeats of an earlier amount", () => postings = repeats.Dropped());
        else if (options.EventIdColumn is not null)
            repeats.Warn(findings);

        if (options.Rates.Count > 0)
        {
            var conversion = new Conversion(options.Rates, findings);
            double unconverted = Total();
            conversion.Apply(postings);
            steps.Add(new("converted", conversion.Describe(), 0, unconverted - Total()));
            (Currency, Unit) = (conversion.Target, Units.Converted(Unit, conversion.Target));
        }

        int recovered = postings.Count(posting => posting.Recovery != 0);
        if (recovered > 0)
            Step("recoveries", $"Recoveries in {Printable.Rows(recovered)}, other than insurance", NetRecoveries);
    }

    private void Step(string code, string description, Action change)
    {
        (int rows, double amount) = (postings.Length, Total());
        change();
        steps.Add(new(code, description, rows - postings.Length, amount - Total()));
    }

    private double Total()
    {
        CompensatedSum sum = default;
        foreach (ref Posting posting in postings.AsSpan()) sum.Add(posting.Amount);
        return sum.Value;
    }

    private static bool IsPositiveCredit(Posting posting) => posting is { IsCredit: true, Amount: > 0 };

    private void TurnSigns()
    {
        foreach (ref Posting posting in postings.AsSpan()) posting.Amount = 0 - posting.Amount;
    }

    private void TurnCredits()
    {
        foreach (ref Posting posting in postings.AsSpan())
        {
            if (IsPositiveCredit(posting)) posting.Amount = -posting.Amount;
        }
    }

    private void NetRecoveries()
    {
        foreach (ref Posting posting in postings.AsSpan())
            posting.Amount = Money.Add(posting.Amount, -posting.Recovery);
    }
}
