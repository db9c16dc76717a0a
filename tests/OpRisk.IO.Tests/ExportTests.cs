using OpRisk.Capital;

namespace OpRisk.IO.Tests;

/// <summary>One test for each kind of export in the folder Exports.</summary>
public class ExportTests
{
    private static readonly string Folder =
        Path.Combine(TestData.RepositoryRoot, "tests", "OpRisk.IO.Tests", "Exports");

    private static readonly LossEvent[] Reference = [.. Read("00")];
    private static readonly ExchangeRate[] Yen = [new("EUR", 1), new("JPY", 0.00625)];

    [Fact]
    public void The_reference_has_its_capital_and_no_warning()
    {
        LossTable table = Read("00");

        table.Warnings.Should().BeEmpty();
        table.Reconciliation.Steps.Should().BeEmpty();
        table.Columns.Select(column => column.Job)
            .Should().Equal(ColumnJob.Date, ColumnJob.Cell, ColumnJob.Cell, ColumnJob.Amount);
        new CapitalModel { Replicates = 0, CopulaYears = 10_000 }.Run(table).Capital
            .Should().BeRelativelyClose(3_973_380, 1e-4);
    }

    [Theory]
    [InlineData("01a")]
    [InlineData("01b")]
    [InlineData("01c")]
    public void Several_currencies_are_refused_with_the_advice_to_convert(string file) =>
        Refusal(file)
            .Should().Match("*\"EUR\", \"JPY\": convert them*only if they are converted already (set Rates or*");

    [Theory]
    [InlineData("01a")]
    [InlineData("01c")]
    public void Rates_convert_them(string file)
    {
        LossTable table = Read(file, new() { Rates = Yen });

        table.Should().Equal(Reference);
        table.Warnings.Should().BeEmpty();
        table.Unit.Should().Be("EUR");
    }

    [Fact]
    public void A_row_without_a_currency_is_not_converted_by_a_guess()
    {
        Refusal("01b", new() { Rates = Yen }).Should().Contain("row 6: \"N/A\" has no rate");
        Read("01b", new() { Rates = [.. Yen, new("n/a", 1)] }).Should().Equal(Reference);
    }

    [Theory]
    [InlineData("02a")]
    [InlineData("02b")]
    [InlineData("09b")]
    [InlineData("09c")]
    [InlineData("11a")]
    [InlineData("11b")]
    [InlineData("12")]
    [InlineData("06", WarningCodes.TotalsLeftOut)]
    [InlineData("libreoffice-1904-hidden", WarningCodes.HiddenRows)]
    [InlineData("libreoffice-formulas-merged", WarningCodes.TotalsLeftOut)]
    public void These_give_the_reference_without_options(string file, params string[] warnings)
    {
        Read(file).Should().Equal(Reference);
        Read(file).Codes().Should().Equal(warnings);
    }

    [Fact]
    public void Numeric_codes_name_the_four_cells() =>
        Read("02c").Select(loss => loss.Cell).Distinct().Should().BeEquivalentTo("3 / 2", "3 / 7", "2 / 7", "2 / 2");

    [Theory]
    [InlineData("03", "*\"Event ID\"*12 rows*(set EventIdColumn*")]
    [InlineData("04", "*\"Status\"*\"Near Miss\" in 1 row, \"Rejected\" in 1 row*(set Drop*")]
    [InlineData("05b", "*\"Direct Recovery\"*\"Gross Loss\" (set RecoveryColumns*")]
    [InlineData("05c", "*\"Accounting Date\" was passed over*dated by \"Date\" (set DateColumn*")]
    [InlineData("07a", "*\"D/C\"*\"C\" in 1 row*(set Credits*")]
    [InlineData("07b", "*\"Event ID\"*6 rows*6 of them*(set DropRepeats*")]
    public void A_column_that_could_change_the_answer_is_named_with_its_option(string file, string message) =>
        Read(file).Warnings.Should().ContainSingle().Which.Message.Should().Match(message);

    [Fact]
    public void The_amount_that_was_taken_and_those_passed_over_are_named()
    {
        LossTable table = Read("05a");

        table.Columns.Skip(3).Should().Equal(
            new ColumnUse("Gross Loss", ColumnJob.Amount),
            new ColumnUse("Recovery", ColumnJob.PassedOver, "recoveries"),
            new ColumnUse("Loss net of recoveries", ColumnJob.PassedOver, "a second amount"));
        table.Warnings[1].Message.Should().Match("*\"Loss net of recoveries\"*from \"Gross Loss\" (set AmountColumn*");
    }

    [Fact]
    public void With_that_option_each_gives_the_reference_and_no_warning()
    {
        (string File, LossFileOptions Options)[] settled =
        [
            ("03", new() { EventIdColumn = "Event ID" }),
            ("04", new() { Keep = [new("Status", "closed")] }),
            ("04", new() { Drop = [new("Status", "Near Miss", "Rejected")] }),
            ("05a", new() { AmountColumn = "Loss net of recoveries" }),
            ("05c", new() { DateColumn = "Accounting Date" }),
            ("07a", new() { Drop = [new("D/C", "C")] }),
            ("07b", new() { DropRepeats = true }),
            ("07b", new() { DropRepeats = true, EventIdColumn = "Event ID" }),
            ("08a", new() { LossesNegative = true }),
            ("10a", new() { Keep = [new("Status", "Closed")] }),
        ];
        foreach ((string file, LossFileOptions options) in settled)
        {
            Read(file, options).Should().Equal(Reference, file);
            Read(file, options).Warnings.Should().BeEmpty(file);
        }
    }

    // The file rounds each gross loss and recovery to a cent.
    [Fact]
    public void A_recovery_column_is_netted() =>
        Read("05b", new() { RecoveryColumns = ["Direct Recovery"] }).Should().Equal(
            Reference, (ours, clean) =>
                ours with { Amount = clean.Amount } == clean && Math.Abs(ours.Amount - clean.Amount) < 0.011);

    [Theory]
    [InlineData("08a")]
    [InlineData("08b")]
    public void Losses_booked_as_negatives_are_refused_until_that_is_said(string file)
    {
        Refusal(file).Should().EndWith("(set LossesNegative).");
        Read(file, new() { LossesNegative = true }).Where(loss => loss.Amount > 0).Should().Equal(Reference);
    }

    [Fact]
    public void A_month_or_a_year_is_a_date()
    {
        Read("09a").Should().Equal(Reference.Select(loss => loss with { Date = loss.Date.AddDays(1 - loss.Date.Day) }));
        (Read("09a").DatePrecision, Read("09d").DatePrecision).Should().Be((DatePrecision.Month, DatePrecision.Year));
        Read("09d").Select(loss => loss.Date)
            .Should().Equal(Enumerable.Range(0, 60).Select(i => new DateOnly(2010 + (i % 10), 1, 1)));
    }

    [Theory]
    [InlineData("10a", 12, 1)]
    [InlineData("10b", 48, 12)]
    public void Missing_amounts_are_refused_until_they_are_left_out_and_counted(string file, int events, int missing)
    {
        LossTable table = Read(file, new() { SkipMissingAmounts = true });

        Refusal(file).Should().Contain("(set SkipMissingAmounts)");
        table.Should().HaveCount(events);
        table.Codes().Should().Equal(WarningCodes.MissingAmounts);
        table.Reconciliation.Steps.Single().Rows.Should().Be(missing);
    }

    [Fact]
    public void The_unit_of_the_header_is_kept() => Read("13").Unit.Should().Be("thousands");

    [Fact]
    public void A_workbook_may_say_true_for_1()
    {
        Read("15")[0].Date.Should().Be(new(2020, 1, 15));
        Read("16").Codes().Should().Equal(WarningCodes.HiddenRows);
    }

    [Theory]
    [InlineData("14", "*row 102*over the limit of 100 rows*")]
    [InlineData("17a", "*row 3, column \"amount\": \"=D3*2\" is a formula that was not calculated*")]
    [InlineData("17b", "*row 3, column \"cell\": \"=VLOOKUP*not calculated*")]
    [InlineData("18", "*no date column among \"Reported\", \"Size\", \"Story\" (set DateColumn)*(set AmountColumn*")]
    [InlineData("19", "*no date column among \"Name\", \"Submitted\", \"Affected\", \"Kind\" (set DateColumn)*")]
    public void A_refusal_names_the_true_cause(string file, string message) => Refusal(file).Should().Match(message);

    [Theory]
    [InlineData("fdic-bank-data.csv", "FAILDATE", "COST", "fdic.csv")]
    [InlineData("noaa-events-US-1980-2024.csv", "Begin Date", "CPI-Adjusted Cost", "noaa.csv")]
    [InlineData("secura.csv", null, "size", "secura.csv")]
    public void A_real_file_is_read_with_only_the_options_that_its_refusals_name(
        string file, string? date, string amount, string tidy)
    {
        string path = TestData.SharedPath($"data/public-losses/as-stored/{file}");
        var options = new LossFileOptions();
        LossTable? table = null;
        for (int round = 0; round < 3 && table is null; round++)
        {
            try
            {
                table = LossFile.Read(path, options);
            }
            catch (InputFileException refusal)
            {
                bool Names(string option) => refusal.Message.Contains($"(set {option}", StringComparison.Ordinal);
                if (Names("DateColumn")) options = options with { DateColumn = date };
                if (Names("AmountColumn")) options = options with { AmountColumn = amount };
                if (Names("SkipMissingAmounts")) options = options with { SkipMissingAmounts = true };
            }
        }

        table!.Where(loss => loss.Amount > 0).Select(loss => (loss.Date.Year, loss.Amount)).Order().Should().Equal(
            LossFile.Read(TestData.SharedPath($"data/public-losses/{tidy}"))
                .Select(loss => (loss.Date.Year, loss.Amount)).Order());
    }

    [Fact]
    public void Real_clean_files_get_no_warning_of_the_survey()
    {
        foreach (string path in Directory.GetFiles(TestData.SharedPath("data/public-losses"), "*.csv"))
            LossFile.Read(path).Codes().Should().BeSubsetOf([WarningCodes.SimilarCells, WarningCodes.DateGap], path);
    }

    private static LossTable Read(string start, LossFileOptions? options = null) => LossFile.Read(
        Directory.GetFiles(Folder, $"{start}*").Single(), options);

    private static string Refusal(string start, LossFileOptions? options = null) =>
        Assert.Throws<InputFileException>(() => Read(start, options)).Message;
}
