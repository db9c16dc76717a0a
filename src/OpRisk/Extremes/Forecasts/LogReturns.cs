using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Extremes;

/// <summary>Turns a series of prices, in time order, into one fewer log returns or losses.</summary>
public static class LogReturns
{
    /// <summary>ln(Pₜ/Pₜ₋₁).</summary>
    /// <exception cref="ArgumentException">There are fewer than two prices, or one is not finite and positive.</exception>
    public static double[] FromPrices(ReadOnlySpan<double> prices)
    {
        Guard.PositiveSample(prices, 2);
        double[] returns = new double[prices.Length - 1];
        for (int i = 0; i < returns.Length; i++) returns[i] = Scaled.Log(prices[i + 1], prices[i]);
        return returns;
    }

    /// <summary>−ln(Pₜ/Pₜ₋₁): the losses of a long position, which is what the estimators take.</summary>
    /// <exception cref="ArgumentException">There are fewer than two prices, or one is not finite and positive.</exception>
    public static double[] LossesFromPrices(ReadOnlySpan<double> prices) =>
        Array.ConvertAll(FromPrices(prices), value => 0 - value);
}
