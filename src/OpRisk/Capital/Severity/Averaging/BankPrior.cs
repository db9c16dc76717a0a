using System.Collections.Concurrent;

namespace OpRisk.Capital;

/// <summary>A <see cref="TailPrior"/> on the grid of a <see cref="Capital.Hierarchy"/>'s states and of heaviness.</summary>
internal sealed class BankPrior
{
    // A program uses a few priors over and over. One that sweeps through many must not fill the memory.
    private const int MostKept = 32;

    private static readonly ConcurrentDictionary<(Hierarchy, TailPrior), BankPrior> Kept = new();

    private readonly double[] densities;

    private BankPrior(Hierarchy hierarchy, TailPrior prior)
    {
        (Hierarchy, Settings) = (hierarchy, prior);
        ChancesLn = [.. Enumerable.Range(0, hierarchy.States).Select(state => hierarchy.ChanceLn(prior, state))];
        densities = new double[hierarchy.States * HeavinessGrid.Count];
        for (int state = 0; state < hierarchy.States; state++)
            hierarchy.FillChances(prior, state, densities.AsSpan(state * HeavinessGrid.Count, HeavinessGrid.Count));
    }

    public Hierarchy Hierarchy { get; }

    public TailPrior Settings { get; }

    /// <summary>The logarithm of each state's prior chance, up to a constant.</summary>
    public double[] ChancesLn { get; }

    public static BankPrior Of(Hierarchy hierarchy, TailPrior prior)
    {
        if (Kept.TryGetValue((hierarchy, prior), out BankPrior? known)) return known;
        if (Kept.Count >= MostKept) Kept.Clear();
        return Kept[(hierarchy, prior)] = new(hierarchy, prior);
    }

    /// <summary>The chance of each node of <see cref="HeavinessGrid"/> in a state.</summary>
    public ReadOnlySpan<double> Given(int state) => densities.AsSpan(state * HeavinessGrid.Count, HeavinessGrid.Count);
}
