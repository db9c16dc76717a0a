using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>A cell's losses, its fitted severity, and its posterior mean survival function.</summary>
internal sealed record CellForecast(
    ReadOnlyMemory<double> Losses,
    CellLikelihood Likelihood,
    PiecewiseParetoDistribution Fitted,
    PiecewiseParetoDistribution Predictive);

/// <summary>
/// Holds the cells' forecasts to what their losses show together. Each thin cell's forecast allows that it alone has a wild tail,
/// so their sum grows with the number of cells, though together they had many chances to show a large loss. So the losses are
/// also fitted as one cell. Where the cells' forecasts add up to more large losses than that fit does, they are all thinned in
/// proportion. The method is ours.
/// </summary>
internal sealed class WholeBankTail
{
    // Forecasts are thinned only above the loss of this rank in the bank. Below it they are close to the losses themselves.
    private const int FromRank = 5;

    // The logarithm of the share of losses that is kept, at some ascending amounts. It never rises.
    private readonly double[] amounts;
    private readonly double[] keptLn;

    private WholeBankTail(CellForecast[] cells, AveragedSeverity estimator)
    {
        double[] losses = [.. cells.SelectMany(cell => cell.Losses.ToArray())];
        Array.Sort(losses);
        var asOne = new SeverityPool([new CellLikelihood(estimator, losses, 0)]);
        PiecewiseParetoDistribution whole = asOne.Predictive(0, asOne.Fit(0).Model);

        double from = losses[^Math.Min(FromRank, losses.Length)];
        amounts = [from, .. whole.Amounts.Where(amount => amount > from).Distinct()];
        keptLn = new double[amounts.Length];
        for (int i = 1; i < amounts.Length; i++)
        {
            double amount = amounts[i];
            double added = cells.Sum(cell => cell.Losses.Length * cell.Predictive.Survival(amount));

            // One thin cell of large losses can hide among many others, so no cell's own fit is overruled.
            double ofOneCell = cells.Max(cell => cell.Losses.Length * cell.Fitted.Survival(amount));
            double ratio = Math.Max(losses.Length * whole.Survival(amount), ofOneCell) / added;
            double wantedLn = ratio is > 0 and < 1 ? estimator.Constants.WholeBankWeight * Math.Log(ratio) : 0;
            keptLn[i] = Math.Min(keptLn[i - 1], wantedLn);
        }
    }

    /// <summary>The forecasts of some cells that learn from each other, thinned.</summary>
    public static PiecewiseParetoDistribution[] Thinned(CellForecast[] cells)
    {
        // Cells of far smaller losses would only lighten the joint fit.
        CellLikelihood? leader = cells.MaxBy(cell => cell.Losses.Span[^1])?.Likelihood;
        bool IsAlike(CellForecast cell) =>
            leader!.Material?.TypicalLn - cell.Likelihood.Material?.TypicalLn < leader.Revision.WholeBankReach;
        CellForecast[] alike = Array.FindAll(cells, IsAlike);
        if (alike.Length < 2) return Array.ConvertAll(cells, cell => cell.Predictive);
        var tail = new WholeBankTail(alike, leader!.Estimator);
        return Array.ConvertAll(cells, cell => IsAlike(cell) ? tail.Thin(cell.Predictive) : cell.Predictive);
    }

    private PiecewiseParetoDistribution Thin(PiecewiseParetoDistribution forecast)
    {
        // A cell whose losses all lie above the first amount keeps them all.
        double firstLn = KeptLn(forecast.Amounts[0]);
        double Thinner(double amount, double hazard) => hazard + Math.Max(0, firstLn - KeptLn(amount));
        return new(forecast.Amounts, [.. forecast.Amounts.Zip(forecast.Hazards, Thinner)]);
    }

    private double KeptLn(double amount)
    {
        int below = OrderStatistic.CountAtMost(amounts, amount) - 1;
        if (below < 0 || below == amounts.Length - 1) return keptLn[Math.Max(below, 0)];
        double along = Math.Log(amount / amounts[below]) / Math.Log(amounts[below + 1] / amounts[below]);
        return double.IsFinite(along) ? keptLn[below] + (along * (keptLn[below + 1] - keptLn[below])) : keptLn[below];
    }
}
