namespace OpRisk.Capital.Lattice;

/// <summary>A way to find the distribution of the annual loss on a lattice.</summary>
/// <param name="Solve">The solver.</param>
/// <param name="MostPoints">The largest lattice that it takes.</param>
internal sealed record LatticeMethod(LatticeMethod.Solver Solve, int MostPoints)
{
    /// <inheritdoc cref="FftAggregator.MatchVariance"/>
    public bool MatchesVariance { get; init; }

    /// <summary>
    /// Writes P(lattice Z &gt; k·step) for the first <see cref="Trusted"/> points of a lattice. Once that has been below
    /// <paramref name="floor"/> for a few points, the rest may be left at 0.
    /// </summary>
    public delegate void Solver(
        LatticeCell[] cells, double step, int points, double floor, Span<double> survival, CancellationToken cancellation);

    /// <summary>Rounding noise grows along a tilted transform, so only its first part is used.</summary>
    public static int Trusted(int points) => points / 8 * 5;
}
