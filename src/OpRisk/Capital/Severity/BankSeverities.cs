namespace OpRisk.Capital;

/// <summary>The severity models of a bank, and which of them each cell belongs to.</summary>
internal sealed class BankSeverities
{
    private readonly CellLosses[] cells;
    private readonly Dictionary<ISeverityMethod, SeverityModel> models;

    private BankSeverities(CellLosses[] cells, Dictionary<ISeverityMethod, SeverityModel> models) =>
        (this.cells, this.models) = (cells, models);

    public SeverityModel this[int cell] => models[MethodOf(cells[cell])];

    public static BankSeverities Of(CellData[] data, Execution execution)
    {
        CellLosses[] cells =
            [.. data.Select(cell => new CellLosses(cell.Name, cell.Settings, cell.Losses) { Entry = cell.Entry })];
        ISeverityMethod[] methods = [.. cells.Select(MethodOf).Prepend(BootstrapModel.Method).Distinct()];
        SeverityModel Fit(ISeverityMethod method, double place) => method.Fit(
            cells,
            cell => MethodOf(cell).Equals(method),
            execution.Stage(place / methods.Length, (place + 1) / methods.Length));
        return new(cells, methods.Index().ToDictionary(entry => entry.Item, entry => Fit(entry.Item, entry.Index)));
    }

    /// <summary>The same bank without one cell's largest losses.</summary>
    public BankSeverities WithoutLargest(int cell, int removed)
    {
        CellLosses[] changed = [.. cells];
        changed[cell] =
            cells[cell] with { Losses = cells[cell].Losses[..^removed], Entry = cells[cell].Entry?.WithoutLargest(removed) };
        return With(changed, model => model.With(cell, changed[cell]));
    }

    public BankSeverities WithPrior(Func<TailPrior, TailPrior> change) => With(cells, model => model.WithPrior(change));

    /// <summary>Starts a replicate or a forecast in every model, and hands each cell to its own.</summary>
    public SeverityDraw Start(Func<SeverityModel, SeverityDraw> start)
    {
        var draws = models.Values.ToDictionary(model => model, start);
        return (cell, fitted, own) => draws[this[cell]](cell, fitted, own);
    }

    /// <summary>Only the bootstrap's model takes a cell without losses.</summary>
    private static ISeverityMethod MethodOf(CellLosses cell) =>
        cell.Losses.IsEmpty ? BootstrapModel.Method : cell.Settings.Severity.Method;

    private BankSeverities With(CellLosses[] changed, Func<SeverityModel, SeverityModel> change) =>
        new(changed, models.ToDictionary(entry => entry.Key, entry => change(entry.Value)));
}
