using CsCheck;
using OpRisk.Capital;
using static System.FormattableString;
using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

/// <summary>
/// A seeded database, exported in every combination of forms. Equal events give equal capital, bit for bit.
/// </summary>
public class ExportPropertyTests
{
    private static readonly Gen<Export> Exports =
        Gen.Select(Gen.Int[0, 100_000], Gen.Int[0, (2 * (int)Forms.Totals) - 1]).Select(
            pair => new Export(pair.Item1, (Forms)pair.Item2));

    [Flags]
    private enum Forms
    {
        Bookings = 1,
        Copies = 2,
        Recoveries = 4,
        Status = 8,
        Negative = 16,
        Missing = 32,
        Currencies = 64,
        ReportDate = 128,
        Credits = 256,
        Workbook = 512,
        UnknownHeaders = 1024,
        Totals = 2048,
    }

    [Fact]
    public void With_the_right_options_any_export_gives_the_clean_events_and_reconciles() => Exports.ForAll(
        export =>
        {
            LossTable table = Read(export.Bytes, export.Options);
            Reconciliation account = table.Reconciliation;

            table.Should().Equal(export.Clean);
            table.Codes().Should().BeSubsetOf([WarningCodes.TotalsLeftOut, WarningCodes.MissingAmounts]);
            (account.Rows, account.Events).Should().Be((export.Rows.Count, export.Clean.Length));
            account.Amount.Should().BeRelativelyClose((double)export.Rows.Sum(row => row.Amount ?? 0), 1e-14);
            account.EventAmount.Should().BeRelativelyClose(export.Clean.Sum(loss => loss.Amount), 1e-12);
            account.Steps.Aggregate(account.Amount, (left, step) => left - step.Amount)
                .Should().Be(account.EventAmount);
            (account.Amount - account.Steps.Sum(step => step.Amount)).Should().Be(account.EventAmount);
        },
        cases: 300);

    [Fact]
    public void With_all_or_any_one_option_missing_it_gives_them_or_a_warning_or_a_refusal() => Exports.ForAll(
        export =>
        {
            LossFileOptions all = export.Options;
            LossFileOptions[] lacking =
            [
                new(), all with { EventIdColumn = null }, all with { DropRepeats = false },
                all with { RecoveryColumns = [] },
                all with { Keep = [] }, all with { LossesNegative = null }, all with { SkipMissingAmounts = false },
                all with { Rates = [] }, all with { DateColumn = null }, all with { Credits = [] },
            ];
            foreach ((int index, LossFileOptions options) in lacking.Index())
            {
                try
                {
                    LossTable table = Read(export.Bytes, options);
                    bool warned =
                        table.Warnings.Any(warning => warning.Message.Contains("(set ", StringComparison.Ordinal));
                    (warned || table.SequenceEqual(export.Clean))
                        .Should().BeTrue(Invariant($"options {index} must not mislead"));
                }
                catch (InputFileException refusal)
                {
                    refusal.Faults[0].Options.Should().NotBeEmpty(refusal.Message);
                }
            }
        },
        cases: 150);

    private sealed record Row(string Id, DateOnly Date, string Cell, decimal? Amount, string Currency)
    {
        public decimal Recovery { get; init; }

        public string Status { get; init; } = "Closed";

        public string Side { get; init; } = "D";
    }

    private sealed class Export
    {
        private readonly int seed;
        private readonly Forms forms;
        private readonly Random random;

        public Export(int seed, Forms forms)
        {
            // A credit is the reversal of a booking.
            (this.seed, this.forms, random) =
                (seed, forms.HasFlag(Forms.Credits) ? forms | Forms.Bookings : forms, new(seed));
            LossEvent Loss(int _) => new(Day(), Invariant($"Line {random.Next(3)}"), (double)Cents());
            Clean = [.. Enumerable.Range(0, 40).Select(Loss)];
            Rows = [.. Clean.SelectMany(RowsOf)];
            if (Has(Forms.Status)) Insert(new("X1", Day(), "Line 0", Cents(), "EUR") { Status = "Near miss" });
            if (Has(Forms.Missing)) Insert(new("X2", Day(), "Line 1", null, "EUR"));
            var total = new Row("", new(2024, 12, 31), "Total", Rows.Sum(row => row.Amount), "");
            if (Has(Forms.Totals)) Rows.Add(total with { Status = "", Side = "" });
            if (Has(Forms.Negative)) Rows = Rows.ConvertAll(row => row with { Amount = -row.Amount });
        }

        public LossEvent[] Clean { get; }

        public List<Row> Rows { get; }

        public byte[] Bytes => field ??= Has(Forms.Workbook) ? Xlsx.Of(Fields()) : Text();

        public LossFileOptions Options => new()
        {
            EventIdColumn = Has(Forms.Bookings) ? Header("Event ID") : null,
            DropRepeats = Has(Forms.Copies),
            RecoveryColumns = Has(Forms.Recoveries) ? [Header("Recovery")] : [],
            Keep = Has(Forms.Status) ? [new(Header("Status"), "Closed")] : [],
            LossesNegative = Has(Forms.Negative) ? true : null,
            SkipMissingAmounts = Has(Forms.Missing),
            Rates = Has(Forms.Currencies) ? [new("EUR", 1), new("JPY", 0.00625)] : [],
            DateColumn = Has(Forms.ReportDate) ? Header("Accounting date") : null,
            Credits = Has(Forms.Credits) ? [new(Header("D/C"), "C")] : [],
        };

        public override string ToString() => Invariant($"seed {seed}: {forms}");

        private bool Has(Forms form) => forms.HasFlag(form);

        // Under a header that says nothing, only the content can give a column away.
        private string Header(string name) => Has(Forms.UnknownHeaders) ? Invariant($"F{name.Length}{name[0]}") : name;

        private DateOnly Day() => new DateOnly(2015, 1, 1).AddDays(random.Next(3000));

        private decimal Cents() => Math.Round((decimal)Math.Exp(7 + (5 * random.NextDouble())), 2);

        private void Insert(Row row) => Rows.Insert(random.Next(Rows.Count), row);

        private IEnumerable<Row> RowsOf(LossEvent loss, int index)
        {
            bool inYen = Has(Forms.Currencies) && index % 3 == 0;
            decimal later = Has(Forms.Bookings) && index % 2 == 0 ? (index % 4 == 0 ? -Cents() : 100 + index) : 0;
            decimal recovery = Has(Forms.Recoveries) && index % 5 < 2 ? Cents() : 0;
            decimal scale = inYen ? 160 : 1;
            var first = new Row(
                Invariant($"E{index}"),
                loss.Date,
                loss.Cell,
                scale * ((decimal)loss.Amount - later + recovery),
                inYen ? "JPY" : "EUR")
            {
                Recovery = scale * recovery,
            };
            yield return first;
            if (Has(Forms.Copies) && index % 7 < 2) yield return first;
            if (later == 0) yield break;
            Row next = first with { Date = loss.Date.AddDays(random.Next(500)), Amount = scale * later, Recovery = 0 };
            yield return Has(Forms.Credits) && later < 0 ? next with { Amount = -next.Amount, Side = "C" } : next;
        }

        private IEnumerable<object?[]> Fields()
        {
            (bool IsThere, string Header, Func<Row, object?> Value)[] all =
            [
                (Has(Forms.Bookings), Header("Event ID"), row => row.Id),
                (Has(Forms.ReportDate), "Date", _ => new DateOnly(2025, 1, 15)),
                (true, Has(Forms.ReportDate) ? Header("Accounting date") : "Date", row => row.Date),
                (true, "Cell", row => row.Cell),
                (true, "Amount", row => (object?)row.Amount ?? "TBD"),
                (Has(Forms.Recoveries), Header("Recovery"), row => row.Recovery),
                (Has(Forms.Currencies), Header("Currency"), row => row.Currency),
                (Has(Forms.Status), Header("Status"), row => row.Status),
                (Has(Forms.Credits), Header("D/C"), row => row.Side),
            ];
            var columns = Array.FindAll(all, column => column.IsThere);
            object?[] Values(Row row) => Array.ConvertAll(columns, column => column.Value(row));
            return [[.. columns.Select(column => column.Header)], .. Rows.Select(Values)];
        }

        private byte[] Text()
        {
            static string Field(object? value) => value is DateOnly day ? Invariant($"{day:O}") : Invariant($"{value}");
            return System.Text.Encoding.UTF8.GetBytes(
                Lines(Fields().Select(row => string.Join(';', row.Select(Field)))));
        }
    }
}
