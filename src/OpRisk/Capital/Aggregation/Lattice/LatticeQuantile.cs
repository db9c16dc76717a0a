namespace OpRisk.Capital.Lattice;

/// <summary>A quantile read from a lattice, on which entry k stands for the point (k + ½)·step.</summary>
/// <param name="Value">The quantile.</param>
/// <param name="LimitedMean">E min(Z, the quantile).</param>
/// <param name="IsSmooth">
/// Whether the density is steady there. Beside an atom it is not, and the error is of the order of the step.
/// </param>
/// <param name="Steepness">The share by which the survival function falls in one step there.</param>
internal readonly record struct LatticeQuantile(double Value, double LimitedMean, bool IsSmooth, double Steepness = 0)
{
    /// <summary>Where the survival function falls to <paramref name="tail"/>; null when that is beyond the lattice.</summary>
    public static LatticeQuantile? Read(ReadOnlySpan<double> survival, double step, double tail)
    {
        int k = 0;
        while (k < survival.Length && !(survival[k] <= tail)) k++;
        if (k + 2 >= survival.Length) return null;
        if (k < 3) return new(k * step, 0, false);

        double drop = survival[k - 1] - survival[k];
        double value = step * (k - 0.5 + ((survival[k - 1] - tail) / drop));
        bool isSmooth = true;
        for (int i = k - 2; i <= k + 2; i++) isSmooth &= Math.Abs(survival[i - 1] - survival[i] - drop) < 0.25 * drop;
        double limitedMean = (step * Numerics.CompensatedSum.Of(survival[..k])) + ((value - (k * step)) * tail);
        return new(value, limitedMean, isSmooth, drop / tail);
    }
}
