namespace OpRisk.Capital;

/// <summary>
/// How a cell's heaviness depends on its bank's. The bank is in one of a few states, each a typical heaviness and a spread of the
/// cells about it. States are numbered by rising heaviness, and within that by rising spread.
/// </summary>
internal abstract record Hierarchy
{
    protected const int Spreads = 3;

    /// <summary>The ratio of neighbouring spreads. The middle one is <see cref="TailPrior.Spread"/>.</summary>
    public required double SpreadRatio { get; init; }

    public abstract int States { get; }

    /// <summary>How far a state's ln g lies above the prior's, in units of <see cref="TailPrior.Uncertainty"/>.</summary>
    public abstract double Shift(TailPrior prior, int state);

    /// <summary>The logarithm of the prior density of a shift, up to a constant.</summary>
    public abstract double ShiftDensityLn(double shift);

    /// <summary>The logarithm of a state's prior chance, up to a constant.</summary>
    public abstract double ChanceLn(TailPrior prior, int state);

    /// <summary>Writes the chance of each node of <see cref="HeavinessGrid"/> for a cell, given the state.</summary>
    public abstract void FillChances(TailPrior prior, int state, Span<double> chances);

    protected double Spread(TailPrior prior, int state) => prior.Spread * Math.Pow(SpreadRatio, (state % Spreads) - 1);
}
