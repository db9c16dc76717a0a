using System.CommandLine;
using OpRisk.Capital;
using OpRisk.Reporting;
using OpRisk.Reporting.Assessments;

namespace OpRisk.Cli;

/// <summary>"Would it have held?": the model of the capital command, tested on the file's own history.</summary>
internal sealed class BacktestCommand(CapitalModel startingModel, Terminal terminal)
{
    private const string Description =
        "Test the model on its own history: each year is forecast from the years before it. It takes capital's flags "
        + "for the file and the model, but leaves out gross-up, caps, insurance and scenarios, and always uses the FFT.";

    private readonly Option<bool> json = Flag.Json();
    private readonly ModelFlags modelFlags = new(startingModel, [.. OptionTable.OfBacktest, .. OptionTable.OfModel]);

    public Command Define()
    {
        var command = new Command("backtest", Description) { json };
        modelFlags.AddTo(command);
        command.SetAction(Execute);
        return command;
    }

    private static string PValue(double? value) => value switch
    {
        null => ConsolePage.Absent,
        < 0.001 => "<0.001",
        _ => $"{value:0.000}",
    };

    private static string Verdict(CapitalBacktestResult result)
    {
        ModelWarning[] rejected = [.. result.Warnings.Where(warning => warning.Code == WarningCodes.BacktestRejected)];
        string bank = rejected.Any(warning => warning.Cell is null) ? "REJECT" : "do not reject";
        return $"The bank's totals {bank} the model at 5% (p {PValue(result.Bank.TotalTests.TailPValue)}). "
            + $"Periods above their {ConsoleText.Level(result.Level)} VaR (hits): "
            + $"{result.Bank.Hits} of {result.Bank.Periods.Count}. "
            + $"Cells rejected: {rejected.Count(warning => warning.Cell is not null)} of {result.Cells.Count}.";
    }

    private static string[] PeriodRow(BacktestPeriod period, AmountScale scale) =>
    [
        $"{period.Start:yyyy-MM-dd}", $"{period.Events:N0}", $"{period.ExpectedEvents:N1}", scale.Amount(period.Total),
        ConsoleText.Share(period.TotalPercentile), scale.Amount(period.ValueAtRisk),
    ];

    private static string[] TestRow(BacktestSeries series) =>
    [
        series.Cell ?? "(the bank)", $"{series.Periods.Count}", $"{series.Hits}", $"{series.TotalTests.Above90}",
        .. new[] { series.TotalTests, series.LargestLossTests, series.EventsTests }.Select(tests => PValue(tests?.TailPValue)),
    ];

    private void Execute(ParseResult parsed)
    {
        OptionValues given = modelFlags.Given(parsed);
        Assessment assessment = ModelFlags.Reader(given, needsLosses: true).Read(startingModel);
        (IReadOnlyList<LossEvent> events, InputSource source) = (assessment.Events, assessment.Input);
        var backtest = new CapitalBacktest();
        backtest = backtest with
        {
            Period = given.Get(OptionTable.Period) ?? backtest.Period,
            TrainingYears = given.Get(OptionTable.TrainingYears) ?? backtest.TrainingYears,
        };
        CapitalBacktestResult result = Advice.InRefusals(events, given, () => backtest.Run(assessment.Model, events));
        result = result with { Warnings = Advice.WithRows(events, result.Warnings) };

        var document = new { Input = source, Settings = backtest, Result = result };
        if (parsed.GetValue(json)) terminal.WriteJson(document);
        else Print(result, source.Spelt(given));
    }

    private void Print(CapitalBacktestResult result, InputSource source)
    {
        var page = new ConsolePage(terminal.Output);
        page.Line(source.Name);
        DateOnly firstDay = result.Bank.Periods[0].Start;
        var scale = AmountScale.For(result.Bank.Periods.Max(period => period.ValueAtRisk), source.Unit);
        page.Line($"{result.Window}; each year from {firstDay:yyyy-MM-dd} is fitted to those before.");
        if (scale.Unit is { } unit) page.Line($"Amounts are in {unit}.");
        page.Paragraph(Verdict(result));
        page.Paragraph(result.Caveat);

        page.Table(
            ["From", "Events", "Expected", "Total", "Percentile", "VaR"],
            result.Bank.Periods.Select(period => PeriodRow(period, scale)));
        page.Line($"Percentile: where the bank's total fell in the forecast of the total \"{Wording.BasisName(result.Basis)}\", "
            + "before gross-up, caps, insurance and scenarios.");
        BacktestSeries[] all = [result.Bank, .. result.Cells.OrderBy(cell => cell.TotalTests.TailPValue)];
        string[] headers = ["Cell", "Periods", "Hits", "Above 90%", "p, totals", "p, largest", "p, counts"];
        page.Table(headers, all.Select(TestRow));
        page.Line("A small p means that the totals, largest losses or counts were too high for the model. The p-values "
            + "leave out estimation error, and are not independent of each other. --json has every cell's periods.");
        if (all.Any(series => series.IsRandomised))
            page.Line($"Where periods are often empty, their percentiles are drawn at random, by seed {result.Seed}.");

        page.Warnings([.. source.Warnings, .. result.Warnings], scale.UnitOfWarnings, mostOfAKind: int.MaxValue);
    }
}
