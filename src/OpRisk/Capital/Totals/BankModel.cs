using OpRisk.Copulas;

namespace OpRisk.Capital;

/// <summary>A bank as its cells' models and their copula, with no events: all that capital needs.</summary>
internal sealed class BankModel
{
    // Sensitivities are compared with each other, to a few digits.
    public const double SensitivityTolerance = 1e-4;

    private readonly TotalBasis basis;

    public BankModel(TotalBasis basis, CellModel[] cells, Portfolio gross)
    {
        this.basis = basis;
        Gross = gross;
        Net = cells.Any(cell => cell.IsInsured) ? gross.With([.. cells.Select(cell => cell.Net)]) : null;
    }

    public Portfolio Gross { get; }

    /// <summary>The cells net of insurance; null when none has any.</summary>
    public Portfolio? Net { get; }

    /// <summary>What insurance takes off the total on the chosen basis; null without insurance.</summary>
    public InsuranceRelief? Relief =>
        Net is null ? null : InsuranceRelief.Between(Gross.ValueAtRisk(basis), Net.ValueAtRisk(basis));

    public double Capital => Relief?.Capital ?? Gross.ValueAtRisk(basis);

    public static BankModel Of(CapitalModel settings, CellModel[] cells, IMultivariateCopula? copula, int[] coordinates)
    {
        Execution execution = settings.Execution with { Progress = null };
        var alone = Portfolio.Unjoined(settings, [.. cells.Select(cell => cell.Gross)], execution);
        return new(settings.Basis, cells, alone.JoinedBy(copula, coordinates, execution));
    }

    /// <summary>Each cell's share of the capital. Relief that is capped is shared in proportion to the full relief.</summary>
    public double[] AllocateCapital()
    {
        double[] gross = Gross.Allocate(basis).ValueAtRisk;
        if (Relief is not { } relief || !(relief.NetValueAtRisk < relief.GrossValueAtRisk)) return gross;
        double recognised = (relief.GrossValueAtRisk - relief.Capital) / (relief.GrossValueAtRisk - relief.NetValueAtRisk);
        if (!double.IsFinite(recognised)) return gross;
        return [.. gross.Zip(Net!.Allocate(basis).ValueAtRisk, (before, after) => before - (recognised * (before - after)))];
    }
}
