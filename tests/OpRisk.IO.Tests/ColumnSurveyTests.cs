using System.Globalization;
using System.IO.Compression;
using OpRisk.Capital;
using static System.FormattableString;
using static OpRisk.IO.Tests.Files;

namespace OpRisk.IO.Tests;

public class ColumnSurveyTests
{
    [Theory]
    [InlineData("Stato", "Chiuso|Annullato", "Drop")]
    [InlineData("X", "Verlust|Beinaheverlust", "Drop")]
    [InlineData("Impact", "Actual loss|Near miss (no loss)", "Drop")]
    [InlineData("Data source", "Internal|External", "Drop")]
    [InlineData("Number of events", "1|1|12", "Keep")]
    [InlineData("is_active", "true|false", "Keep")]
    [InlineData("FX rate", "1|0.00625", "AmountColumn")]
    [InlineData("Status", "1|2|9", "Keep")]
    [InlineData("Near miss?", "N|Y", "Keep")]
    [InlineData("Credit boundary", "|x", "Keep")]
    [InlineData("Entry", "Loss|Insurance recovery", "Credits")]
    [InlineData("Amount paid", "1200|3400", "AmountColumn")]
    [InlineData("Naturaleza", "Real|Potencial", "Drop")]
    [InlineData("S/H", "S|H", "Credits")]
    [InlineData("Entdeckt", "31.01.2020|28.02.2021", "DateColumn")]
    [InlineData("X", "1200.50|3400.25|870.10", "AmountColumn")]
    [InlineData("Recuperación", "0|300", "RecoveryColumns")]
    [InlineData("Versicherungsleistung", "0|300", "InsuranceRecoveryColumns")]
    public void A_column_that_matters_is_named_until_it_is_ignored(string header, string values, string option)
    {
        string text = With(header, i => values.Split('|')[i % values.Split('|').Length]);

        Read(text).Warnings
            .Should().ContainSingle().Which.Message.Should().Contain($"\"{header}\"").And.Contain($"(set {option} or");
        Read(text, new() { IgnoredColumns = [header] }).Warnings.Should().BeEmpty();
        Read(text, new() { IgnoredColumns = [header] }).Columns[^1].Job.Should().Be(ColumnJob.Ignored);
    }

    [Theory]
    [InlineData("Status", "Open|Closed")]
    [InlineData("Region", "North|South")]
    [InlineData("Fraud", "Internal|External")]
    [InlineData("Source system", "SAP|Archer")]
    [InlineData("FX rate", "1")]
    [InlineData("Event count", "1")]
    [InlineData("Rating", "A|B|C|D")]
    [InlineData("Year", "2020|2021")]
    [InlineData("Insured", "0|1")]
    [InlineData("Cost centre", "4711|4712")]
    [InlineData("Centro de custo", "4711|4712")]
    [InlineData("Insurance policy number", "1200|3400")]
    [InlineData("Customer", "100234|100871")]
    [InlineData("Network", "12|34")]
    [InlineData("Real estate", "Y|N")]
    [InlineData("Recovery", "0|")]
    [InlineData("Probability", "0.25|0.5")]
    [InlineData("Currency", "EUR|n/a|Euro")]
    [InlineData("Description", "Rejected payment|Duplicate invoice paid")]
    public void A_harmless_column_gets_no_warning(string header, string values) =>
        Read(With(header, i => values.Split('|')[i % values.Split('|').Length])).Warnings.Should().BeEmpty();

    [Theory]
    [InlineData("recoveries, else 0", "RecoveryColumns")]
    [InlineData("recoveries, else empty", "RecoveryColumns")]
    [InlineData("late recoveries", "RecoveryColumns")]
    [InlineData("recoveries in rows of their own", "RecoveryColumns")]
    [InlineData("another amount", "AmountColumn")]
    [InlineData("a code, or 0", null)]
    [InlineData("a ticket, or empty", null)]
    [InlineData("staff", null)]
    public void Whole_numbers_under_an_unknown_header_are_money_if_they_follow_the_amounts(string kind, string? option)
    {
        var random = new Random(1);
        string Row(int i)
        {
            int amount = (int)(10_000 / Math.Pow(1 - random.NextDouble(), 0.9));
            int part = (int)(amount * (0.1 + (0.8 * random.NextDouble())));
            int? value = kind switch
            {
                "recoveries, else 0" => i % 5 == 0 ? part : 0,
                "recoveries, else empty" or "recoveries in rows of their own" => i % 5 == 0 ? part : null,
                "late recoveries" => i > 295 ? part : 0,
                "another amount" => amount + part,
                "a code, or 0" => i % 2 == 0 ? 4711 + (i % 7) : 0,
                "a ticket, or empty" => i % 5 == 0 ? 5000 + i : null,
                _ => random.Next(500, 9000),
            };
            if (kind == "recoveries in rows of their own" && value is not null) amount = 0;
            return Invariant($"{new DateOnly(2020, 1, 1).AddDays(i):O},c{i % 3},{amount},{value}");
        }

        IEnumerable<string> advice = Read(Lines(["date,cell,amount,X", .. Enumerable.Range(0, 300).Select(Row)])).Warnings
            .Select(warning => warning.Message.Split("(set ")[1].Split(' ')[0]);
        advice.Should().Equal(option is null ? [] : [option]);
    }

    [Theory]
    [InlineData(1000, true)]
    [InlineData(20, false)]
    public void A_flag_that_marks_amounts_of_another_order_is_named(int factor, bool isNamed)
    {
        int Amount(int i) => (1000 + (37 * i)) * (i % 4 == 0 ? 1 : factor);
        string Row(int i) => Invariant($"2020-01-{1 + (i % 28):00},{Amount(i)},c,{i % 4 == 0}");

        Read(Lines(["date,amount,cell,X", .. Enumerable.Range(0, 60).Select(Row)])).Codes()
            .Should().Equal(isNamed ? [WarningCodes.ColumnPassedOver] : []);
    }

    [Fact]
    public void Ids_are_told_from_customers_by_their_keeping_to_a_cell()
    {
        Read(With("Event ID", i => Invariant($"E{i * 37 % 61}"))).Warnings.Should().BeEmpty();
        Read(With("X", i => Invariant($"K{i / 2}"))).Warnings.Should().BeEmpty();
        Read(With("X", i => Invariant($"K{i % 30}"))).Codes().Should().Equal(WarningCodes.RepeatedIds);
    }

    [Fact]
    public void The_last_row_of_a_long_file_is_surveyed_too()
    {
        const int Rows = 20_000;

        Read(With("X", i => i == Rows - 1 ? "Rejected" : "Closed", Rows)).Codes()
            .Should().Equal(WarningCodes.ColumnPassedOver);
        Read(With("Ref", i => Invariant($"{i % (Rows - 1)}"), Rows)).Codes().Should().Equal(WarningCodes.RepeatedIds);
        OnlyFault(With("X", i => i == Rows - 1 ? "JPY" : "EUR", Rows)).Row.Should().Be(Rows + 1);
    }

    [Fact]
    public void A_grouping_beside_half_a_cell_is_named() =>
        Read(With("Cause", i => i % 3 == 0 ? "7" : "2").Replace("cell", "business line", StringComparison.Ordinal))
            .Warnings.Single().Message.Should().Match("*\"Cause\"*by \"business line\" alone (set CellColumns*");

    [Fact]
    public void A_placeholder_of_nines_is_flagged_and_can_be_dropped()
    {
        string text = Saved() + "2021-01-01,Trading,999999999.99";

        Read(text).Codes().Should().Equal(WarningCodes.DoubtfulAmounts);
        Read(text, new() { Drop = [new("amount", "999999999.99")] }).Should().Equal(Clean);
    }

    [Theory]
    [InlineData("Fecha contable,Línea de negocio,Importe neto")]
    [InlineData("Date de comptabilisation,Ligne de métier,Montant de la perte")]
    [InlineData("Buchungsdatum,Geschäftsfeld,Bruttoschaden (TEUR)")]
    [InlineData("Data contabile,Tipo di evento,Importo lordo")]
    public void Headers_are_known_in_four_more_languages(string header) => Saved(header: header).ShouldBeClean();

    [Theory]
    [InlineData("es-ES")]
    [InlineData("fr-FR")]
    [InlineData("de-DE")]
    [InlineData("it-IT")]
    public void So_are_their_months(string culture)
    {
        DateOnly[] days = [.. Enumerable.Range(1, 12).Select(month => new DateOnly(2020, month, 15))];
        foreach (string format in new[] { "d MMM yyyy", "d MMMM yyyy" })
        {
            string Row(DateOnly day) => $"{day.ToString(format, CultureInfo.GetCultureInfo(culture))};5";
            Read(Lines(["date;amount", .. days.Select(Row)]))
                .Select(loss => loss.Date).Should().Equal(days);
        }
    }

    [Theory]
    [InlineData(DatePrecision.Month, 4, "2024-04|2024/4|202404|04/2024|2024M04")]
    [InlineData(DatePrecision.Month, 4, "Apr-24|April 2024|avr. 2024|abril de 2024")]
    [InlineData(DatePrecision.Quarter, 4, "2024-Q2|2024Q2|Q2 2024|2T2024|2T24|T2/2024")]
    [InlineData(DatePrecision.Year, 1, "2024|2024.0")]
    public void A_period_is_read_as_its_first_day(DatePrecision precision, int month, string forms)
    {
        foreach (string form in forms.Split('|'))
        {
            LossTable table = Read($"period;amount\n{form};5");
            (table.DatePrecision, table[0].Date).Should().Be((precision, new DateOnly(2024, month, 1)), form);
        }
    }

    [Fact]
    public void A_date_column_without_a_date_names_the_option() =>
        OnlyFault("year,day,amount\n2020,17,5").ShouldBe(InputFaultKind.BadDate, 2, "DateColumn");

    [Fact]
    public void Julian_dates_are_not_taken_for_serials()
    {
        DateOnly[] days = [.. Enumerable.Range(0, 10).Select(i => new DateOnly(2019, 3, 13).AddDays(200 * i))];
        string text = Lines(["date,amount", .. days.Select(day => Invariant($"{day:yy}{day.DayOfYear:000},5"))]);

        OnlyFault(text).ShouldBe(InputFaultKind.Ambiguous, 2, "JulianDates");
        Read(text, new() { JulianDates = true }).Select(loss => loss.Date).Should().Equal(days);
        OnlyFault("date,amount\n2024366,5").ShouldBe(InputFaultKind.BadDate, 2, "JulianDates");
    }

    [Theory]
    [InlineData("", "Loss (€m)", "million EUR")]
    [InlineData("", "Valor (R$ mil)", "thousand BRL")]
    [InlineData("", "Betrag TEUR", "thousand EUR")]
    [InlineData("", "Amount ($'000)", "thousand $")]
    [InlineData("", "amount_usd", "USD")]
    [InlineData("", "amount\n,,in millions", "millions")]
    [InlineData("All amounts in thousands of CHF", "amount", "thousand CHF")]
    [InlineData("Pertes en millions d'euros", "amount", "million EUR")]
    [InlineData("Losses above EUR 10 thousand", "amount", null)]
    [InlineData("Thousand Oaks branch in real terms", "amount", null)]
    [InlineData("", "Perda real", null)]
    public void A_unit_is_found_in_the_header_or_title(string title, string amount, string? unit) =>
        Read($"{title}\n{Saved(header: $"date,cell,{amount}")}").Unit.Should().Be(unit);

    [Fact]
    public void A_workbook_may_stand_at_the_root_of_its_archive()
    {
        byte[] usual = Xlsx.Of(
            [["date", "cell", "amount"], .. Clean.Select(loss => new object[] { loss.Date, loss.Cell, loss.Amount })]);
        var moved = new MemoryStream();
        using (var from = new ZipArchive(new MemoryStream(usual)))
        using (var to = new ZipArchive(moved, ZipArchiveMode.Create))
        {
            foreach (ZipArchiveEntry part in from.Entries)
            {
                using Stream copy = to.CreateEntry(part.FullName["xl/".Length..]).Open();
                part.Open().CopyTo(copy);
            }
        }

        moved.ToArray().ShouldBeClean();
    }

    private static string With(string header, Func<int, string> value, int rows = 60) => Lines(
    [
        $"date;cell;amount;{header}",
        .. Enumerable.Range(0, rows).Select(
            i => Invariant($"{new DateOnly(2020, 1, 1).AddDays(i % 700):O};c{i % 3};{1000 + i}.5;{value(i)}")),
    ]);
}
