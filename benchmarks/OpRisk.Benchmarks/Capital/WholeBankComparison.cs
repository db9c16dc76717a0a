using OpRisk.Benchmarks.CharacteristicFunctions;
using OpRisk.Capital;
using OpRisk.Copulas;
using OpRisk.Extremes;

namespace OpRisk.Benchmarks.Capital;

/// <summary>The job that users wait for: 56 cells, from events to intervals, on all cores.</summary>
internal sealed class WholeBankComparison : IComparison
{
    public string Name => "bank";

    public IEnumerable<ComparisonRow> Run()
    {
        double[] losses = Inputs.Losses();
        var loop = Timed.Measure(() => EcfWork.ScalarLoop(losses));
        Timed smaller = Time(CapitalModel.Recommended, [.. InventedBank.Events(170_000)]);
        yield return new("`Recommended`, 170,000 events", smaller, "scalar `Math.SinCos` loop", loop, 1, Agreement.NotComparable);
        Timed larger = Time(CapitalModel.Recommended, [.. InventedBank.Events(1_700_000)]);
        yield return new(
            "`Recommended`, 1.7 million events", larger, "170,000 events", smaller, 1 / 3.0, Agreement.NotComparable);
    }

    public static Timed Time(CapitalModel model, LossEvent[] events)
    {
        // A run has thousands of methods, and keeps both cores busy while the runtime is optimising them.
        const int WarmingRuns = 6;
        for (int run = 0; run < WarmingRuns; run++) model.Run(events);
        return Timed.Measure(() => [model.Run(events).Capital]);
    }
}

/// <summary>
/// The fits, the cells' VaRs and 200 replicates. The peer fits one GPD tail to each cell and sums the VaRs. OpRisk runs that
/// model, to show that they agree, and the recommended one; it also gives intervals for the two other totals.
/// </summary>
internal sealed class BankPipelineComparison : IComparison
{
    public string Name => "bank-peer";

    public IEnumerable<ComparisonRow> Run()
    {
        LossEvent[] events = [.. InventedBank.Events(170_000)];
        Dictionary<string, double[]> cells =
            events.GroupBy(loss => loss.Cell, loss => loss.Amount).ToDictionary(cell => cell.Key, cell => cell.Order().ToArray());
        Timed? peer = Peer.Python("scipy", "bank.py", "bank", [.. cells.Values]);

        CapitalModel recommended = CapitalModel.Recommended with
        {
            IncludeEvidence = false,
            IncludeSensitivity = false,
            Copula = new MultivariateComonotonicCopula(cells.Count),
            CopulaYears = 1000,
        };
        CapitalModel same = recommended with { Cells = cells.ToDictionary(cell => cell.Key, cell => TopTenth(cell.Value)) };
        const string Peers = "numpy and scipy, one GPD tail a cell";
        Timed averaged = WholeBankComparison.Time(recommended, events);
        yield return new("Fits, VaRs and intervals, `Recommended`", averaged, Peers, peer, 20, Agreement.NotComparable);
        Timed spliced = WholeBankComparison.Time(same, events);
        yield return new("Fits, VaRs and intervals, one GPD tail a cell", spliced, Peers, peer, null, Agreement.Relative(1e-3));
    }

    private static CellSettings TopTenth(double[] ascending)
    {
        int exceedances = Math.Max(20, ascending.Length / 10);
        return new() { Severity = new SplicedSeverity { ThresholdRule = new FixedThreshold(ascending[^(exceedances + 1)]) } };
    }
}
