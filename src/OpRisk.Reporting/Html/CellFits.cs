using OpRisk.Capital;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>The table of a cell's fits: those that capital rests on, and the checks beside them.</summary>
internal sealed class CellFits(Page page, CapitalResult result, CellCapital cell)
{
    public void Write()
    {
        Fit[] used = Used();
        Fit[] checks = [.. Checks()];
        page.Table(
            checks.Length > 0 ? "Fits (capital rests on the first two)" : "Fits",
            ["Fit", "Method", Wording.IsScenariosAlone(result, cell) ? "Parameters" : "Estimate ± standard error"],
            used.Concat(checks).Select(fit => new Entry[] { fit.Name, fit.Method, Estimates(fit.Parameters) }),
            wordColumns: 3);
        page.Warnings(NotYetShown(used));

        // These do not touch the capital, so they must not look as grave as the warnings that do.
        if (NotYetShown(checks) is [_, ..] warnings)
            page.Folded($"{Count(warnings.Length, "warning")} about the checks", () => page.Warnings(warnings));
    }

    private static string Estimates(IReadOnlyList<ParameterEstimate> parameters) =>
        parameters.Count == 0 ? Absent : string.Join(", ", parameters.Select(Estimate));

    private static string Estimate(ParameterEstimate parameter)
    {
        string error = parameter.StandardError is { } spread ? $" ± {Number(spread, 2)}" : "";
        return $"{Words(parameter.Name)} {Number(parameter.Value)}{error}".Replace(' ', '\u00A0');
    }

    private static Fit Of<TModel>(string name, string method, FitResult<TModel> fit) =>
        new(name, fit.Converged ? method : $"{method} (not converged)", fit.Parameters, fit.Warnings);

    private static Fit Of(ScenarioCapital named) => new(
        named.Name, $"Poisson, {(named.Parameters is [] ? "one amount" : Family(named.Scenario.Family))}", named.Parameters, []);

    private Fit[] Used() => cell.Scenario is { } scenario
        ? [new("Scenario", $"Poisson, {Family(scenario.Family)}", scenario.Parameters, scenario.Warnings)]
        : Wording.IsScenariosAlone(result, cell) ? [.. result.Scenarios.Where(named => named.Cell == cell.Name).Select(Of)]
        :
        [
            Of("Frequency", Plots.FitPlots.NameOf(cell.Frequency.Model), cell.Frequency),
            Of("Severity", cell.Severity.Method, cell.Severity),
        ];

    private IEnumerable<Fit> Checks()
    {
        CellEvidence evidence = cell.Evidence;
        if (evidence.TailIndex is { } hill)
        {
            string method = $"the {Count(hill.K)} largest losses, above {Number(hill.Threshold)}";
            yield return new("Hill (check)", method, [new("Shape", hill.Gamma, hill.StandardError)], hill.Warnings);
        }

        if (evidence.Stable is { } stable)
            yield return Of("Stable (check)", "characteristic function, S0 form", stable);
        if (evidence.Gamma is { } gamma) yield return Of("Gamma (check)", "characteristic function", gamma);
    }

    private (string?, ModelWarning)[] NotYetShown(Fit[] fits) =>
    [
        .. from fit in fits
           from warning in fit.Warnings
           where !cell.Warnings.Any(known =>
               known.Code == warning.Code && known.Message.EndsWith(warning.Message, StringComparison.Ordinal))
           select ((string?)fit.Name, warning),
    ];

    private sealed record Fit(
        string Name, string Method, IReadOnlyList<ParameterEstimate> Parameters, IReadOnlyList<ModelWarning> Warnings);
}
