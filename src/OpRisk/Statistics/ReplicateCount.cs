namespace OpRisk.Statistics;

internal static class ReplicateCount
{
    /// <summary>The extreme one of R replicates leaves 1/(R + 1) beyond it, and no percentile interval can leave less.</summary>
    public static ModelWarning? TooFew(int replicates, double confidence)
    {
        double needed = Math.Ceiling((2 / (1 - confidence)) - 1 - 1e-6);
        if (replicates == 0 || replicates >= needed) return null;
        double reached = 1 - (2.0 / (replicates + 1));
        return new(
            WarningCodes.FewReplicates,
            Invariant($"The intervals have a confidence of {100 * reached:0.#}%, the most that {replicates} replicates give. ")
            + Invariant($"{100 * confidence:0.######}% needs at least {needed:N0}."));
    }
}
