using OpRisk.Capital;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Html;

/// <summary>
/// What one cell's VaR rests on: the experts' statements, the tails that were averaged, and its sensitivities.
/// </summary>
internal sealed class CellTables(Page page, CellCapital cell)
{
    public void Write()
    {
        Scenario();
        Floor();
        Candidates();
        page.Within("div", "class=\"tables\"", () =>
        {
            Thresholds();
            AveragedTail();
            LargestLosses.Write(page, "VaR", cell.WithoutLargestLosses, cell.ValueAtRisk, nameCells: false);
        });
    }

    private void Scenario() => page.Table(
        "The statements, and what the fit makes of them",
        ["Once in", "Stated loss", "Fitted loss", "Difference"],
        from said in cell.Scenario?.Statements ?? []
        select new Entry[]
        {
            $"{Years(said.OnceInYears)} years", Number(said.Amount), Number(said.FittedAmount),
            Change(said.FittedAmount, said.Amount),
        });

    private void Floor() => page.Table(
        "The statements, as a floor under the data",
        ["Once in", "Binds", "Stated loss", "By the data alone"],
        from said in cell.Floor?.Statements ?? []
        let binds = said.Binds ? "yes" : said.IsDominated ? "no: another asks for more" : "no"
        select new Entry[] { $"{Years(said.OnceInYears)} years", binds, Number(said.Amount), Number(said.DataAmount) },
        wordColumns: 2);

    private void Candidates()
    {
        IReadOnlyList<CandidateCapital> candidates = cell.Averaging?.Candidates ?? [];
        TailFamily[] families = [.. candidates.Select(candidate => candidate.Family).Distinct().Order()];
        IEnumerable<string> names = families.Select(family => Family(family));
        page.Table(
            "The tails that were averaged: each one's weight, and the VaR if it had all the weight"
                + (cell.Peers is null ? "" : ", without the peers")
                + (cell.Floor is null ? "" : ", floor included"),
            ["Threshold", "Losses", .. names.SelectMany(name => new[] { $"Weight, {name}", $"VaR, {name}" })],
            candidates.GroupBy(candidate => (candidate.Threshold, candidate.Exceedances)).Select(row => (Entry[])
            [
                Number(row.Key.Threshold),
                Count(row.Key.Exceedances),
                .. families.Select(family => row.FirstOrDefault(candidate => candidate.Family == family))
                    .SelectMany(candidate => new Entry[] { Share(candidate?.Weight), Number(candidate?.ValueAtRisk) }),
            ]));
    }

    private void AveragedTail()
    {
        if (cell.Averaging?.Tail is not [var first, ..] tail) return;
        page.Table(
            "The averaged tail",
            ["Exceeded by", "Loss", $"{Level(first.Interval.Confidence)} band"],
            from point in tail
            let rarity = $"1 loss in {Years(1 / point.Probability)}"
            select new Entry[] { rarity, Number(point.Amount), Range(point.Interval) });
    }

    private void Thresholds() => page.Table(
        "VaR at other tail thresholds",
        ["Threshold", "Losses", "Shape", "VaR", "Change"],
        cell.ByThreshold.Count < 2 ? [] : cell.ByThreshold.Select(point => new Entry[]
        {
            Number(point.Threshold) + (point.Threshold == cell.Severity.Tail?.Threshold ? "\u00A0(chosen)" : ""),
            Count(point.Exceedances), Number(point.Shape, 3), Number(point.ValueAtRisk),
            Change(point.ValueAtRisk, cell.ValueAtRisk),
        }));
}
