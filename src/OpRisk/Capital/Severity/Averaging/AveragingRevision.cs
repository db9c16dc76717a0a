namespace OpRisk.Capital;

/// <summary>
/// Every modelling constant of an <see cref="AveragedSeverity"/>. Stored settings name their revision and pipelines pin its
/// figures, so a released revision never changes: a better model is a new one. The constants were chosen by simulation.
/// </summary>
internal sealed record AveragingRevision : ISeverityMethod
{
    public static AveragingRevision First { get; } = new()
    {
        LeastExceedances = 12,
        OutlierRatio = 10,
        OutlierBinCharge = 0.6,
        MostLossesInABin = 250,
        BinCharge = 1.7,
        Steepening = 0.3,
        PowerTailOdds = 1.6,
        PowerTailWidth = 0.2,
        Thinning = 0.05,
        CommonSize = 150,
        Caution = 0.15,
        ErrorUpwards = 0.07,
        ErrorDownwards = 0.3,
        ErrorFromRank = 10,
        Hierarchy = new ShiftHierarchy
        {
            Degrees = 3,
            SpreadRatio = 2.2,
            Power = 3,
            LightCellChance = 0.05,
            LightCellRatio = 0.4,
            LightCellSpread = 0.8,
        },
    };

    public static AveragingRevision Second { get; } = First with
    {
        FitsMaterialLossesOnly = true,
        HasStreamForEachCell = true,
        MostLossesInABin = 30,
        BinCharge = 1.1,
        PowerTailOdds = 1.1,
        Thinning = 0.08,
        Caution = 0.08,
        ReachDown = 1.6,
        ReachUp = 4,
        WholeBankWeight = 0.85,
        WholeBankReach = 4,
        Hierarchy = new CentreHierarchy
        {
            SpreadRatio = 2.2,
            ShiftSlope = 1.5,
            LighterSlope = 1.2,
            HeavierSlope = 3,
            Ceiling = 1.25,
        },
    };

    /// <summary>The revisions, from number 1.</summary>
    public static AveragingRevision[] All { get; } = [First, Second];

    /// <summary>Whether tails start no lower than the <see cref="Distributions.MaterialLosses"/> do.</summary>
    public bool FitsMaterialLossesOnly { get; init; }

    /// <summary>Whether a cell's draws come from its own random stream, so that other cells cannot move them.</summary>
    public bool HasStreamForEachCell { get; init; }

    /// <summary>
    /// How far a cell learns from those whose losses are smaller, and from those whose losses are larger: the deviation of a
    /// normal curve in the logarithm of their typical loss.
    /// </summary>
    public double ReachDown { get; init; }

    /// <inheritdoc cref="ReachDown"/>
    public double ReachUp { get; init; }

    /// <summary>The weight of the <see cref="WholeBankTail"/> in a forecast, from 0 to 1.</summary>
    public double WholeBankWeight { get; init; }

    /// <summary>How far ln(a cell's typical loss) may lie below that of the largest loss's cell, to be in that tail.</summary>
    public double WholeBankReach { get; init; }

    /// <summary>Fewer losses cannot tell two parameters apart, so a higher threshold is tried only below outliers.</summary>
    public required int LeastExceedances { get; init; }

    /// <summary>
    /// A threshold below outliers fades in as the next edge goes from this many times it to the square of that. Without it, a
    /// few losses far above the rest would be outvoted, and capital could lie far below a loss that has happened.
    /// </summary>
    public required double OutlierRatio { get; init; }

    /// <summary>
    /// The log-prior penalty for each bin below an outlier threshold. It is under <see cref="BinCharge"/>, because a family may
    /// fit those bins well.
    /// </summary>
    public required double OutlierBinCharge { get; init; }

    /// <summary>No family is exact, so a bin counts as at most this many losses.</summary>
    public required double MostLossesInABin { get; init; }

    /// <summary>The log-prior penalty for each bin below a candidate's threshold, which it leaves to the sample.</summary>
    public required double BinCharge { get; init; }

    /// <summary>The prior deviation of a positive bend: how far a tail may steepen between its median and far out.</summary>
    public required double Steepening { get; init; }

    /// <summary>
    /// The log-odds in favour of a power tail. Both other families thin out, and a sample can seldom tell them from a power
    /// tail, so without this they would outvote it, and capital for a true power tail would be far too low.
    /// </summary>
    public required double PowerTailOdds { get; init; }

    /// <summary>The bend at which half of those log-odds are left.</summary>
    public required double PowerTailWidth { get; init; }

    /// <summary>By how much ln g of a lognormal tail falls, roughly, when the sample grows by a factor of e.</summary>
    public required double Thinning { get; init; }

    /// <summary>The number of losses at which cells are compared: a cell of middling size.</summary>
    public required double CommonSize { get; init; }

    /// <summary>
    /// Too little capital is the worse error. So each possible tail weighs in the average by its probability times its growth
    /// beyond the data, 100^g, to this power.
    /// </summary>
    public required double Caution { get; init; }

    /// <summary>
    /// The doubt that no family holds: the deviation of ln(true slope/a candidate's slope) at the loss that decides capital,
    /// upwards and downwards. Tails taper off beyond the data more often than they steepen.
    /// </summary>
    public required double ErrorUpwards { get; init; }

    /// <inheritdoc cref="ErrorUpwards"/>
    public required double ErrorDownwards { get; init; }

    /// <summary>That doubt grows from zero at this rank from the top, where the losses stop holding the tail.</summary>
    public required double ErrorFromRank { get; init; }

    /// <summary>How a cell's heaviness depends on its bank's.</summary>
    public required Hierarchy Hierarchy { get; init; }

    /// <summary>
    /// What is added to ln g before it meets the prior. A tail that thins out is lighter in a larger cell, whose largest loss
    /// lies further out; without this, small cells would teach a large one of the same distribution too heavy a tail.
    /// </summary>
    public double SizeAdjustment(TailFamily family, double losses) =>
        family == TailFamily.Gpd ? 0 : Thinning * Math.Log(losses / CommonSize);

    /// <summary>
    /// The power of one cell's likelihood in another's posterior: most for a cell that matters, and is of like size.
    /// </summary>
    public double Influence(CellLikelihood teacher, CellLikelihood learner)
    {
        if (teacher.Material is not { } theirs || learner.Material is not { } own) return 1;
        double sizeRatioLn = theirs.TypicalLn - own.TypicalLn;
        double distance = sizeRatioLn / (sizeRatioLn < 0 ? ReachDown : ReachUp);
        return theirs.SayIn(own) * Math.Exp(-distance * distance / 2);
    }

    /// <summary>
    /// The log-prior of a bend, ln(g ln 2/m), which is 0 for a Pareto tail and negative for one that thins out.
    /// </summary>
    public double BendPriorLn(double bend)
    {
        double steepening = Math.Max(bend, 0) / Steepening;
        double fromPower = bend / PowerTailWidth;
        return (PowerTailOdds / (1 + (fromPower * fromPower))) - (steepening * steepening / 2);
    }

    SeverityModel ISeverityMethod.Fit(CellLosses[] bank, Func<CellLosses, bool> isMember, Execution execution) =>
        AveragingModel.Of(bank, isMember, execution);
}
