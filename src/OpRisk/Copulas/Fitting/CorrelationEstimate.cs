using OpRisk.Copulas.Kernels;

namespace OpRisk.Copulas.Fitting;

/// <summary>The correlation matrix sin(πτ/2) of ranked columns, repaired where it has to be.</summary>
/// <param name="Likelihood">The likelihood with that matrix.</param>
/// <param name="Parameters">The entries above the diagonal. After a repair they have no standard errors.</param>
/// <param name="Warnings">What was repaired.</param>
internal sealed record CorrelationEstimate(
    EllipticalRankLikelihood Likelihood, ParameterEstimate[] Parameters, ModelWarning[] Warnings)
{
    public static CorrelationEstimate Of(RankedColumns data, Execution execution)
    {
        int d = data.Dimension;
        double Entry(int i, int j) => i == j ? 1 : double.SinPi(data.Kendall(i, j).Tau / 2);
        double[][] raw = [.. data.Ranks.Select((_, i) => data.Ranks.Select((_, j) => Entry(i, j)).ToArray())];
        (EllipticalRankLikelihood likelihood, ModelWarning[] warnings) = Condition(data, raw, execution.CancellationToken);
        ParameterEstimate[] parameters =
        [
            .. from i in Enumerable.Range(0, d)
               from j in Enumerable.Range(i + 1, d - i - 1)
               let error = Math.PI / 2 * double.CosPi(data.Kendall(i, j).Tau / 2) * data.Kendall(i, j).StandardError
               select new ParameterEstimate(
                   Invariant($"Correlation[{i}][{j}]"), likelihood.Correlation[i][j], warnings.Length == 0 ? error : null),
        ];
        return new(likelihood, parameters, warnings);
    }

    /// <summary>
    /// Raises the small eigenvalues to a floor. One that is merely positive would let noise decide the likelihood, so the floor
    /// starts higher the fewer rows there are for each column, and doubles for as long as the Gaussian likelihood clearly gains.
    /// </summary>
    private static (EllipticalRankLikelihood, ModelWarning[]) Condition(
        RankedColumns data, double[][] raw, CancellationToken cancellation)
    {
        const double ClearGain = 2;
        var spectrum = new Spectrum(raw);
        double smallest = spectrum.Smallest;
        double floor = Math.Max(smallest, Math.Clamp(Math.Pow(0.5 * data.Dimension / data.Count, 2), 1e-8, 0.25));
        var best = new EllipticalRankLikelihood(data, floor > smallest ? spectrum.FlooredCorrelation(floor) : raw);
        for (; floor <= 0.25; floor *= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            var trial = new EllipticalRankLikelihood(data, spectrum.FlooredCorrelation(2 * floor));
            if (!(trial.Gaussian > best.Gaussian + ClearGain)) break;
            best = trial;
        }

        if (floor == smallest) return (best, []);
        double moved = raw.Zip(best.Correlation, (before, after) => before.Zip(after, (a, b) => Math.Abs(a - b)).Max()).Max();
        string message =
            Invariant($"The correlation matrix had an eigenvalue of {smallest:G3}. Those below {floor:G3} were raised to it, ")
            + Invariant($"which moved no correlation by more than {moved:G2}.");
        return (best, [new(WarningCodes.CorrelationRepaired, message)]);
    }
}
