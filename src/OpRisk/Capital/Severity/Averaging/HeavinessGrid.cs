namespace OpRisk.Capital;

/// <summary>
/// The values of heaviness on which priors and likelihoods meet: equal steps in ln g, from 0.005 to 5. Since every
/// cell's likelihood is kept on them, a new prior or a new neighbour only changes weights.
/// </summary>
internal static class HeavinessGrid
{
    public const int Count = 128;

    /// <summary>
    /// ln 100. With ten years of losses, the loss that decides a 99.9% VaR is 100 times rarer than the largest.
    /// </summary>
    public const double Reach = 4.605170185988092;

    // Just short of the last node, so that every place has a node above it.
    private const double LastPlace = Count - 1.000001;

    private static readonly double LeastLn = Math.Log(0.005);

    public static double Step { get; } = Math.Log(1000) / (Count - 1);

    public static double[] Logs { get; } = [.. Enumerable.Range(0, Count).Select(node => LeastLn + (node * Step))];

    public static double[] Values { get; } = [.. Logs.Select(Math.Exp)];

    /// <summary>
    /// Where a value lies, in steps from the first node. It is shared between the nodes on either side.
    /// </summary>
    public static double Place(double logHeaviness) => Math.Clamp((logHeaviness - LeastLn) / Step, 0, LastPlace);
}
