namespace OpRisk.Capital;

/// <summary>The ways in which a cell's model fails to do what its experts' statements would lead one to expect.</summary>
internal sealed class StatementWarnings(FittedBank bank, int index)
{
    // Interpolation between statements moves VaR by less than the first of these.
    private const double NotableLowering = 1.05;
    private const double GraveLowering = 1.5;

    private const string SeparateRisks = "If they are separate risks, make them named scenarios, whose rates add: in a file, "
        + "name each in a column \"scenario\" and leave \"use\" empty; in code, set CellSettings.Scenarios.";

    private readonly FittedCell cell = bank.Cells[index];

    private CellSettings Settings => cell.Data.Settings;

    private IReadOnlyList<FloorStatement> Floor => cell.Model.Floor?.Statements ?? [];

    public IEnumerable<ModelWarning?> All() => [AboveCap(), Lowering(), LeftOut()];

    private static ScenarioStatement AsSaid(FloorStatement said) => new(said.Amount, said.OnceInYears);

    private static string Quoted(IEnumerable<ScenarioStatement> statements) =>
        string.Join(", ", statements.Select(said => $"\"{said}\""));

    private ModelWarning? AboveCap()
    {
        string above = Quoted(Settings.Statements.Where(said => said.Amount > Settings.LossCap));
        return above.Length == 0 ? null : new(
            WarningCodes.StatementAboveCap,
            $"The cap of {AmountText.Of(Settings.LossCap!.Value)} on a single loss overrules {above}. "
            + "Raise the cell's cap, or withdraw what it overrules.");
    }

    private ModelWarning? LeftOut()
    {
        string dominated = Quoted(Floor.Where(said => said.IsDominated).Select(AsSaid));
        return dominated.Length == 0 ? null : new(
            WarningCodes.StatementLeftOut,
            $"The floor leaves out {dominated}, since another statement is at least as large and as frequent. {SeparateRisks}");
    }

    /// <summary>The far tail is raised by the rarest statement's factor, so a mild one can undo a severe one.</summary>
    private ModelWarning? Lowering()
    {
        if (Floor.Count < 2 || Floor.Where(said => said.Binds).MaxBy(said => said.Amount / said.DataAmount) is not { } strongest)
            return null;
        var alone = new CellModel(Settings with { Floor = [AsSaid(strongest)] }, cell.Frequency.Fit.Model, cell.Severity.Fit);
        (double withOne, double withAll) = (bank.ValueAtRisk(index, alone), bank.Totals.ValueAtRisk(index));
        if (!(withOne > NotableLowering * withAll)) return null;
        double effect = (withOne - withAll) / bank.Totals.ValueAtRisk(TotalBasis.Comonotonic);
        return new(
            WarningCodes.StatementLowersCapital,
            $"\"{AsSaid(strongest)}\" alone gives a VaR of {AmountText.Of(withOne)}, and the other statements lower it to "
            + $"{AmountText.Of(withAll)}, because a floor's statements describe one curve. {SeparateRisks}")
        {
            Weight = 1 + effect > GraveLowering ? WarningWeight.Grave : WarningWeight.Caution,
        };
    }
}
