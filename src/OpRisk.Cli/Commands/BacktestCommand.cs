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
        PercentileTests tests = result.Bank.TotalTests;
        (string high, string low) = ($"too high: p {PValue(tests.TailPValue)}", $"too low: p {PValue(tests.LowerTailPValue)}");
        int cells = rejected.Select(warning => warning.Cell).OfType<string>().Distinct().Count();
        return $"The bank's totals {bank} the model ({high}, {low}). "
            + $"Periods above their {ConsoleText.Level(result.Level)} VaR (hits): "
            + $"{result.Bank.Hits} of {result.Bank.Periods.Count}. Cells rejected: {cells} of {result.Cells.Count}.";
    }

    private static string[] PeriodRow(BacktestPeriod period, BacktestPeriod forecast, AmountScale scale) =>
    [
        $"{period.Start:yyyy-MM-dd}", $"{period.Events:N0}", $"{period.ExpectedEvents:N1}", scale.Amount(period.Total),
        ConsoleText.Share(period.TotalPercentile), scale.Amount(period.ValueAtRisk), ConsoleText.Share(forecast.TotalPercentile),
    ];

    private static string[] TestRow(string name, BacktestSeries series) =>
    [
        name, $"{series.Periods.Count}", $"{series.Hits}", $"{series.TotalTests.Above90}",
        PValue(series.TotalTests.TailPValue), PValue(series.TotalTests.LowerTailPValue),
        PValue(series.LargestLossTests?.TailPValue), PValue(series.EventsTests?.TailPValue),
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
            ["From", "Events", "Expected", "Total", "Percentile", "VaR", "In forecast"],
            result.Bank.Periods.Zip(result.Forecast.Periods, (period, forecast) => PeriodRow(period, forecast, scale)));
        page.Line($"Percentile: where the bank's total fell in the model's total \"{Wording.BasisName(result.Basis)}\", "
            + "before gross-up, caps, insurance and scenarios. In forecast: the same in the joint forecast.");
        BacktestSeries[] all = [result.Bank, result.Forecast, .. result.Cells.OrderBy(cell => cell.TotalTests.TailPValue)];
        string[] headers = ["Cell", "Periods", "Hits", "Above 90%", "High", "Low", "Largest", "Counts"];
        page.Table(headers, all.Select((series, i) => TestRow(series.Cell ?? (i == 0 ? "(the bank)" : "(forecast)"), series)));
        page.Line("The last four are p-values. A small one means that the totals were too high for the model, or too low, or "
            + "that the largest losses or the counts were too high. They depend on each other. --json has every cell's periods.");
        if (all.Any(series => series.IsRandomised))
            page.Line($"Where periods are often empty, their percentiles are drawn at random, by seed {result.Seed}.");

        page.Warnings([.. source.Warnings, .. result.Warnings], scale.UnitOfWarnings, mostOfAKind: int.MaxValue);
    }
}
