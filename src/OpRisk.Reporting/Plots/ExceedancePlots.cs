using OpRisk.Capital;
using OpRisk.Distributions;
using OpRisk.Reporting.Drawing;
using OxyPlot;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Plots;

/// <summary>Amounts against their return periods, which is how a committee and an expert think of them.</summary>
internal static class ExceedancePlots
{
    private const int CurvePoints = 60;

    // Losses that come more often than this say little about capital, and would only crowd the chart.
    private const double MostLossesAYear = 20;

    public static readonly AxisPlan Periods = new("Return period (years)", Spacing.Logarithmic);
    private static readonly Ink Thick = Ink.Faint with { Size = 6 };
    private static readonly Ink Diamond = Ink.Mark with { Size = 4.5 };
    private static readonly Ink Square = Ink.Models[1] with { Size = 3.5, Marker = MarkerType.Square };

    public static Chart OfBank(CapitalResult result, ChartOptions options)
    {
        DataPoint[] curve = [.. ReturnPeriod.Curve(result).Select(at => new DataPoint(at.Years, at.Risk.ValueAtRisk))];

        // Weibull's plotting position: of n years, the kth worst is exceeded once in (n + 1)/k.
        // A part of a year would understate, so it is left out.
        int years = (int)result.Window.Years;
        IEnumerable<DataPoint> observed = result.YearlyTotals.Take(years).OrderDescending()
            .Select((loss, i) => new DataPoint((years + 1.0) / (i + 1), loss));

        TotalCapital total = result.Totals.On(result.Settings.Basis);
        double period = ReturnPeriod.Of(result.Level);
        string gross = result.InsuranceRelief is null ? "" : ", before insurance";
        string note = $"{Wording.BasisName(result.Settings.Basis)}{gross}.{TrendNote(result.Cells)}";
        Line? interval = Wording.TotalInterval(result, total.ValueAtRiskInterval) is { } range
            ? new($"{Level(range.Confidence)} interval", Thick, [new(period, range.Lower), new(period, range.Upper)])
            : null;
        return Figure.Draw(options, "Annual loss by return period", note, Periods, new Panel(
            new(options.Amount("Annual loss"), Spacing.Logarithmic),
            Marks("Observed years", Ink.FewData, Positive(observed)),
            new Line("Model", Ink.Solid, total.ValueAtRisk > 0 ? Positive(curve) : curve),
            interval,
            new Dots($"VaR at {Level(result.Level)}", Diamond, [new(period, total.ValueAtRisk)])));
    }

    /// <summary>
    /// Single losses, since those are what a statement is about: x is reached λ·P(X ≥ x) times a year.
    /// </summary>
    public static Chart OfCell(CellCapital cell, CapitalResult result, ChartOptions options)
    {
        if (!(cell.Model.Frequency.Mean > 0))
            throw new ArgumentException($"The cell '{cell.Name}' never has a loss to draw.", nameof(cell));

        ILookup<bool, DataPoint> floor = (cell.Floor?.Statements ?? [])
            .ToLookup(said => said.Binds, said => new DataPoint(said.OnceInYears, said.Amount));
        DataPoint[] binding = [.. floor[true]];
        DataPoint[] met = [.. floor[false]];
        ScenarioCapital[] named = [.. result.Scenarios.Where(scenario => scenario.Cell == cell.Name)];
        DataPoint[] stated =
        [
            .. (cell.Scenario?.Statements ?? []).Select(said => new DataPoint(said.OnceInYears, said.Amount)),
            .. named.SelectMany(each => each.Scenario.Statements).Select(said => new DataPoint(said.OnceInYears, said.Amount)),
        ];

        double years = result.Window.Years;
        int shown = (int)Math.Min(cell.Events, Math.Ceiling(MostLossesAYear * years));
        DataPoint[] losses =
            [.. Enumerable.Range(1, shown).Select(rank => new DataPoint(years / rank, cell.Losses.Span[^rank]))];

        double[] marked = [.. binding.Concat(met).Concat(stated).Select(point => point.X)];
        double shortest = marked.Append(Math.Max(1 / MostLossesAYear, 1.2 / cell.Model.Frequency.Mean)).Min();
        double longest = marked.Append(ReturnPeriod.Of(result.Level)).Append(10 * shortest).Max();
        double[] periods = [.. Scale.Between(shortest, longest, CurvePoints, logarithmic: true).Concat(marked).Order()];

        string note = "The loss that is reached once in so many years." + TrendNote([cell]);
        DataPoint[] unfloored =
            binding.Length + named.Length == 0 ? [] : Curve(cell.Frequency.Model, cell.Severity.Model, periods);
        options = options with { Cell = cell.Name };
        return Figure.Draw(options, "Single losses by return period", note, Periods, new Panel(
            new(options.Amount("Loss")),
            Marks("Losses", Ink.Dots(losses.Length), losses),
            unfloored.Length == 0 ? null : new Line("Data alone", Ink.Guide, unfloored),
            new Line("Model", Ink.Solid, Curve(cell.Model.Frequency, cell.Model.Severity, periods)),
            Marks("Statements", Diamond, stated),
            Marks("Binding statements", Diamond, binding),
            Marks("Statements already met", Square, met)));
    }

    private static DataPoint[] Curve(IFrequency frequency, IDistribution severity, double[] periods) => Positive(
        from period in periods
        let share = 1 / (frequency.Mean * period)
        where share is > 0 and < 1
        select new DataPoint(period, severity.InverseSurvival(share)));

    // Amounts of zero are left out, so that the axis can be logarithmic.
    private static DataPoint[] Positive(IEnumerable<DataPoint> points) => [.. points.Where(point => point.Y > 0)];

    private static Dots? Marks(string name, Ink ink, DataPoint[] points) =>
        points.Length == 0 ? null : new(name, ink, points);

    private static string TrendNote(IEnumerable<CellCapital> cells) =>
        cells.Any(cell => cell.Frequency is TrendFit { FollowsTrend: true })
            ? " The model follows a trend into next year."
            : "";
}
