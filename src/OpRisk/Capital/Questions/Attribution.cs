using System.Numerics;
using MathNet.Numerics.Statistics;

namespace OpRisk.Capital;

/// <summary>Splits a change of capital: removed cells, then Shapley's (1953) value on the common ones, then new cells.</summary>
internal sealed class Attribution
{
    private const int OtherSeeds = 3;
    private const double LargestQuietRemainder = 0.01;

    // The places of the parts, in the order of a waterfall.
    private const int RemovedCells = 0, Frequency = 1, Severity = 2, Dependence = 3, Settings = 4, NewCells = 5;

    private static readonly Factors[] Each = [Factors.Frequency, Factors.Severity, Factors.Dependence, Factors.Settings];
    private static readonly Factors[] Sets = [.. Enumerable.Range(0, (int)Factors.All + 1).Cast<Factors>()];

    // By the number of other factors that have changed: the share of the 24 orders in which that is so.
    private static readonly double[] OrderWeights = [1 / 4.0, 1 / 12.0, 1 / 12.0, 1 / 4.0];

    private readonly CapitalSnapshot before;
    private readonly CapitalSnapshot after;
    private readonly RunPair runs;

    public Attribution(CapitalSnapshot before, CapitalSnapshot after, Execution execution)
    {
        (string? first, string? second) = (before.Unit?.Trim(), after.Unit?.Trim());
        if (first is not null && second is not null && !first.Equals(second, StringComparison.OrdinalIgnoreCase))
            throw new ArgumentException($"The earlier run is in '{first}' and the later in '{second}'. Run both in one unit.");
        if (!double.IsFinite(before.Capital + after.Capital))
            throw new ArgumentException("One of the capitals is infinite, so the change cannot be split.");
        (this.before, this.after) = (before, after);
        runs = new(before, after, execution);
    }

    private bool HasRemovedCells => before.Cells.Count > runs.Common.Length;

    private bool HasNewCells => after.Cells.Count > runs.Common.Length;

    public CapitalChange Change()
    {
        var banks = new Banks(this, seedShift: 0);
        double[] parts = banks.Parts();
        double? simulationError = SimulationError(parts);
        double remainder = Settle(parts, after.Capital - before.Capital);
        return new()
        {
            Before = before.Capital,
            After = after.Capital,
            RemovedCells = parts[RemovedCells],
            Frequency = parts[Frequency],
            Severity = parts[Severity],
            Dependence = parts[Dependence],
            Settings = parts[Settings],
            NewCells = parts[NewCells],
            Cells = ByCell(banks),
            SimulationError = simulationError,
            Unit = after.Unit ?? before.Unit,
            Warnings = [.. UnlikeRuns.Warnings(before, after, runs), .. Unexplained(remainder, simulationError ?? 0)],
        };
    }

    private static double Shapley(Factors factor, Func<Factors, double> figure)
    {
        IEnumerable<Factors> others = Sets.Where(set => !set.HasFlag(factor));
        return others.Sum(set => OrderWeights[BitOperations.PopCount((uint)set)] * (figure(set | factor) - figure(set)));
    }

    /// <summary>
    /// Makes the parts add up exactly, in any order. What is left goes to the severity, which a record rebuilds least well, or
    /// else to the largest part, so that a zero stays zero.
    /// </summary>
    private static double Settle(double[] parts, double change)
    {
        double remainder = change - parts.Sum();
        double size = Math.Abs(change) + parts.Sum(Math.Abs);
        if (size == 0) return 0;

        // Multiples of one power of two add without rounding.
        double grain = Math.ScaleB(1, Math.ILogB(size) - 50);
        foreach (ref double part in parts.AsSpan()) part = Math.Round(part / grain) * grain;
        double largest = parts.MaxBy(Math.Abs);
        int taker = parts[Severity] != 0 ? Severity : largest != 0 ? Array.IndexOf(parts, largest) : Settings;
        parts[taker] += change - parts.Sum();
        return remainder;
    }

    private double? SimulationError(double[] parts)
    {
        if (before.Settings.Basis != TotalBasis.Copula && after.Settings.Basis != TotalBasis.Copula) return null;
        double[][] bySeed = [parts, .. Enumerable.Range(1, OtherSeeds).Select(shift => new Banks(this, shift).Parts())];
        return parts.Select((_, i) => bySeed.Select(other => other[i]).StandardDeviation()).Max();
    }

    private CellContribution[] ByCell(Banks banks)
    {
        (Dictionary<string, double> earlier, Dictionary<string, double> later) = (banks.Before.Cells!, banks.After.Cells!);
        IEnumerable<string> names = before.Cells.Concat(after.Cells).Select(cell => cell.Name).Distinct();
        return [.. names.Select(Contribution).OrderByDescending(cell => Math.Abs(cell.Change))];

        CellContribution Contribution(string name)
        {
            if (!runs.Common.Contains(name))
            {
                bool isNew = after.Cells.Any(cell => cell.Name == name);
                return new(name, isNew ? null : earlier[name], isNew ? later[name] : null, 0, 0, 0);
            }

            double Part(Factors factor) => Shapley(factor, set => banks.Mixed(set).Cells![name]);
            double fromRemovedCells = banks.Mixed(Factors.None).Cells![name] - earlier[name];
            double fromNewCells = later[name] - banks.Mixed(Factors.All).Cells![name];
            return new(name, earlier[name], later[name], Part(Factors.Frequency), Part(Factors.Severity), Part(Factors.Settings))
            {
                Dependence = Part(Factors.Dependence) + fromRemovedCells + fromNewCells,
            };
        }
    }

    private IEnumerable<ModelWarning> Unexplained(double remainder, double simulationError)
    {
        double allowed = (LargestQuietRemainder * Math.Max(before.Capital, after.Capital)) + (3 * simulationError);
        if (Math.Abs(remainder) <= allowed) yield break;
        yield return new(
            WarningCodes.RoughAttribution,
            Invariant($"The runs could be rebuilt only roughly, so {AmountText.Of(remainder)} of the change is not explained, ")
            + "but is in the parts.");
    }

    /// <summary>Every bank that the split needs, on one seed. Sets that differ only in unchanged factors share one.</summary>
    private sealed class Banks
    {
        private readonly Factors changed;
        private readonly Dictionary<Factors, RunPair.Figures> mixed;

        public Banks(Attribution of, long seedShift)
        {
            changed = of.runs.Changed;
            mixed = Sets.Select(set => set & changed).Distinct().ToDictionary(set => set, set => of.runs.Mixed(set, seedShift));
            Before = of.HasRemovedCells ? of.runs.Whole(isLater: false, seedShift) : Mixed(Factors.None);
            After = of.HasNewCells ? of.runs.Whole(isLater: true, seedShift) : Mixed(Factors.All);
        }

        public RunPair.Figures Before { get; }

        public RunPair.Figures After { get; }

        public RunPair.Figures Mixed(Factors later) => mixed[later & changed];

        /// <summary>The removed cells, the four factors and the new cells.</summary>
        public double[] Parts() =>
        [
            Mixed(Factors.None).Capital - Before.Capital,
            .. Each.Select(factor => Shapley(factor, set => Mixed(set).Capital)),
            After.Capital - Mixed(Factors.All).Capital,
        ];
    }
}
