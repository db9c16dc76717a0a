using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Experts' statements about one risk, to be turned into a Poisson frequency and a severity. As many statements as
/// parameters are met exactly; more are fitted by least squares in the logarithm of the amount.
/// </summary>
public sealed record Scenario
{
    /// <summary>A scenario from statements in any order: two or more, unless it is one of a cell that has data.</summary>
    public Scenario(IReadOnlyList<ScenarioStatement> statements) =>
        Statements = ScenarioStatement.Checked(statements, nameof(statements)).AsReadOnly();

    /// <summary>The statements, as they were given.</summary>
    public IReadOnlyList<ScenarioStatement> Statements { get; }

    /// <summary>The name by which results and reports know it.</summary>
    public string? Name { get; init; }

    /// <summary>Who answers for it.</summary>
    public string? Owner { get; init; }

    /// <summary>The entity whose risk it is; by default, all of those that share its cell's losses.</summary>
    public string? Entity { get; init; }

    /// <summary>The most that one such loss can cost; null, the default, for no limit. Larger ones count as this much.</summary>
    /// <exception cref="ArgumentException">It is below a stated amount.</exception>
    public double? MaximumLoss { get; init => field = value is { } most ? Checked(most, nameof(MaximumLoss)) : null; }

    /// <summary>The family of the severity; the GPD by default.</summary>
    public ScenarioFamily Family { get; init => field = Guard.Defined(value, nameof(Family)); }

    /// <summary>
    /// The losses a year: of every size for the lognormal, and from <see cref="Threshold"/> for the GPD. Without it,
    /// the lognormal's rate is solved for, and the GPD starts at the smallest statement.
    /// </summary>
    public double? Rate { get; init => field = value is { } rate ? Guard.Positive(rate, nameof(Rate)) : null; }

    /// <summary>
    /// The smallest loss that <see cref="Rate"/> counts; 0 if not given. Only a GPD with a rate uses it.
    /// </summary>
    public double? Threshold
    {
        get;
        init => field = value is { } threshold ? Guard.NonNegative(threshold, nameof(Threshold)) : null;
    }

    /// <summary>Whether every loss has the one amount that is stated, so that there is nothing to fit.</summary>
    internal bool IsOneAmount => Statements is [var only] && only.Amount == MaximumLoss;

    /// <summary>A lognormal scenario from a rate and a range, as in the FAIR method.</summary>
    /// <param name="rate">The losses a year, of every size.</param>
    /// <param name="low">The amount that 5% of the losses stay below.</param>
    /// <param name="high">The amount that 5% of them exceed.</param>
    /// <exception cref="ArgumentException">The high end is not above the low one.</exception>
    public static Scenario FromRange(double rate, double low, double high)
    {
        const double Outside = 0.05;
        Guard.Positive(rate);
        if (Guard.Positive(high) <= Guard.Positive(low))
        {
            throw new ArgumentException(
                $"The high end, {AmountText.Of(high)}, is not above the low end, {AmountText.Of(low)}.", nameof(high));
        }

        ScenarioStatement[] ends = [new(low, 1 / ((1 - Outside) * rate)), new(high, 1 / (Outside * rate))];
        return new(ends) { Family = ScenarioFamily.LogNormal, Rate = rate };
    }

    /// <summary>A lognormal scenario from a rate, a typical loss and a worst case that comes "1 in n".</summary>
    /// <param name="rate">The losses a year, of every size.</param>
    /// <param name="typical">The typical loss.</param>
    /// <param name="worstCase">The worst case; larger than the typical loss.</param>
    /// <param name="oneIn">The n of "1 in n".</param>
    /// <param name="counting">Whether n counts events or years.</param>
    /// <param name="typicalIs">The median by default. A mode is restated as the median of its lognormal.</param>
    /// <exception cref="ArgumentException">
    /// The worst case is not both larger and rarer than the typical loss.
    /// </exception>
    public static Scenario FromTypicalAndWorstCase(
        double rate, double typical, double worstCase, double oneIn, OneIn counting,
        TypicalLoss typicalIs = TypicalLoss.Median)
    {
        Guard.Positive(rate);
        Guard.Positive(oneIn);
        double events = Guard.Defined(counting) == OneIn.Events ? oneIn : rate * oneIn;
        string worst = Invariant($"The worst case, {AmountText.Of(worstCase)} once in {oneIn:G6} ")
            + (counting == OneIn.Events ? "events" : "years");
        if (Guard.Positive(worstCase) <= Guard.Positive(typical))
        {
            throw new ArgumentException(
                $"{worst}, is no larger than the typical loss, {AmountText.Of(typical)}.", nameof(worstCase));
        }

        if (events <= 2)
        {
            throw new ArgumentException(
                Invariant($"{worst}, is one loss in {events:G3}: no rarer than the typical loss, {AmountText.Of(typical)}."),
                nameof(oneIn));
        }

        bool isMode = Guard.Defined(typicalIs) == TypicalLoss.Mode;
        double median = isMode ? MedianOfMode(typical, worstCase, events) : typical;
        double years = counting == OneIn.Years ? oneIn : oneIn / rate;
        return new([new(median, 2 / rate), new(worstCase, years)]) { Family = ScenarioFamily.LogNormal, Rate = rate };
    }

    /// <summary>Fits the frequency and the severity, and computes the VaR of this family and of the other.</summary>
    /// <param name="level">The level of VaR, strictly between 0 and 1.</param>
    /// <exception cref="ArgumentException">
    /// The statements are too few or inconsistent; the message names them.
    /// </exception>
    public ScenarioFit Fit(double level = 0.999)
    {
        Guard.Level(level);
        var solver = new ScenarioSolver(this);
        ScenarioSolution solution = solver.Solve(Family).OrThrow();
        ScenarioFamily otherFamily = Family == ScenarioFamily.Gpd ? ScenarioFamily.LogNormal : ScenarioFamily.Gpd;
        RiskMeasures risk = solution.Measure(level);
        var fit = new ScenarioFit
        {
            Family = Family,
            Model = solution.Model,
            Parameters = solution.Parameters,
            Statements = [.. solver.Statements.Select(solution.Beside)],
            SumOfSquares = solution.SumOfSquares,
            Level = level,
            ValueAtRisk = risk.ValueAtRisk,
            OtherFamilyValueAtRisk = solver.Solve(otherFamily).Value?.Measure(level).ValueAtRisk,
        };
        return fit with { Warnings = [.. risk.Warnings, .. ScenarioWarnings.For(this, fit)] };
    }

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(Scenario? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    /// <summary>The name, or else its place in its cell's list.</summary>
    internal string NameAt(int index) => string.IsNullOrWhiteSpace(Name) ? Invariant($"Scenario {index + 1}") : Name;

    private double Checked(double most, string name)
    {
        Guard.Positive(most, name);
        return Statements.MaxBy(said => said.Amount) is { } largest && largest.Amount > most
            ? throw new ArgumentException(
                $"The maximum loss, {AmountText.Of(most)}, is below the statement \"{largest}\".", name)
            : most;
    }

    /// <summary>The mode is exp(μ − σ²) and the worst case exp(μ + σz), which makes a quadratic in σ.</summary>
    private static double MedianOfMode(double mode, double worstCase, double events)
    {
        double z = -StandardNormal.Quantile(1 / events);
        double sigma = (Math.Sqrt((z * z) + (4 * (Math.Log(worstCase) - Math.Log(mode)))) - z) / 2;
        return mode * Math.Exp(sigma * sigma);
    }
}
