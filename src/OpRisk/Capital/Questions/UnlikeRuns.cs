namespace OpRisk.Capital;

/// <summary>What the reader of a comparison must know: a doubt about either run, and changes not due to the losses.</summary>
internal static class UnlikeRuns
{
    // Thousands taken for units, or the reverse, with room for a real change.
    private const double SuspectRatio = 200;

    public static IEnumerable<ModelWarning> Warnings(CapitalSnapshot before, CapitalSnapshot after, RunPair runs) =>
    [
        .. About("earlier", before.CapitalWarning),
        .. About("later", after.CapitalWarning),
        .. Differences(before, after, runs).Select(message => new ModelWarning(WarningCodes.UnlikeRuns, message)),
    ];

    private static ModelWarning[] About(string run, ModelWarning? warning) =>
        warning is null ? [] : [warning with { Message = $"In the {run} run: {warning.Message}" }];

    private static IEnumerable<string> Differences(CapitalSnapshot before, CapitalSnapshot after, RunPair runs)
    {
        (CapitalModel earlier, CapitalModel later) = (before.Settings, after.Settings);
        if (earlier.Level != later.Level)
            yield return Invariant($"The level went from {earlier.Level} to {later.Level}. That shows under settings.");
        string reading = string.Join(
            ", ", InputChange.Between(before, after).Where(input => input.IsReading).Select(input => input.Change.Key));
        if (reading.Length > 0)
            yield return $"The losses were read differently, by {reading}. That shows under frequency and severity.";
        if (runs.OtherChanges.Length > 0)
        {
            yield return $"These settings changed: {string.Join(", ", runs.OtherChanges)}. "
                + "That shows under the fit that it moves, or else under settings.";
        }

        if (runs.Common.Length == 0)
        {
            yield return "The runs have no cell in common, so only new and removed cells show.";
            yield break;
        }

        if (runs.Common.Count(runs.CountsOtherLosses) is > 0 and int recounted)
        {
            yield return Invariant($"The collection threshold or gross-up changed in {recounted} of the cells, ")
                + "or their scenarios gained or lost their data. "
                + "All of their change shows under settings, that from new losses too.";
        }

        if (Remodelled(cell => cell.Frequency) is > 0 and int frequencies)
            yield return Invariant($"The frequency model changed in {frequencies} of the cells. That shows under frequency.");
        if (Remodelled(cell => cell.Severity) is > 0 and int severities)
            yield return Invariant($"The severity model changed in {severities} of the cells. That shows under severity.");
        if (runs.Common.Count(name => earlier.SettingsOf(name).Peers != later.SettingsOf(name).Peers) is > 0 and int peers)
            yield return Invariant($"The peers changed in {peers} of the cells. That shows under severity.");
        if (earlier.PriceIndex is null != later.PriceIndex is null)
            yield return "Only one run has a price index. That shows under severity, and may under frequency.";
        if (runs.Common.All(name => Math.Abs(Math.Log(Median(after, name) / Median(before, name))) > Math.Log(SuspectRatio)))
            yield return Invariant($"Every cell's typical loss moved over {SuspectRatio} times. Are the runs in one unit?");

        int Remodelled(Func<CellSettings, object> estimator)
        {
            Type Kind(CellSettings cell) => (cell.Scenario ?? estimator(cell)).GetType();
            IEnumerable<string> split = runs.Common.Where(name => !runs.CountsOtherLosses(name));
            return split.Count(name => Kind(earlier.SettingsOf(name)) != Kind(later.SettingsOf(name)));
        }
    }

    private static double Median(CapitalSnapshot run, string name) =>
        run.Cells.First(cell => cell.Name == name).Severity.Model.InverseSurvival(0.5);
}
