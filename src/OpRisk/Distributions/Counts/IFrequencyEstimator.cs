namespace OpRisk.Distributions;

/// <summary>Fits the distribution of the yearly number of losses. An estimator is immutable, so threads can share it.</summary>
public interface IFrequencyEstimator
{
    /// <summary>Fits the distribution for one year.</summary>
    /// <param name="counts">The number of losses in each period, with a 0 for every empty one.</param>
    /// <param name="years">The length of each period in years; leave it empty when each is one year.</param>
    /// <exception cref="ArgumentException">There is no period, a count is negative, or a length is not positive.</exception>
    FitResult<IFrequency> Fit(ReadOnlySpan<int> counts, ReadOnlySpan<double> years = default);

    /// <summary>Whether the frequency is the user's, whatever the counts.</summary>
    internal bool IsGiven => false;

    /// <summary>Fits a cell of a capital run. A user's estimator, too, may hand on a trend's forecast.</summary>
    /// <param name="history">The cell's losses.</param>
    /// <param name="others">Those of the cells that it may learn from.</param>
    internal FrequencyModel FitCell(LossHistory history, IEnumerable<LossHistory> others)
    {
        FitResult<IFrequency> fit = Fit(history.Counts, history.Years);
        return fit is TrendFit trend ? new FrequencyModel(fit, trend.Method) : new ConstantRateModel(this, history, fit);
    }

    /// <summary>The estimator for a window that has only this many of the first years.</summary>
    internal IFrequencyEstimator ForFirstYears(int years) => this;
}
