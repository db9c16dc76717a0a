using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// What is believed of a tail's heaviness before any loss is seen. Heaviness g says that a loss 100 times rarer than
/// the largest one to be expected in the data is 100^g times as large. For a Pareto tail it is the shape ξ.
/// </summary>
public sealed record TailPrior
{
    // At the default heaviness, this moves the capital of a cell with no information by a factor of two to three.
    private const double SensitivityFactor = 4.0 / 3;
    private const double LeastHeaviness = 0.02;
    private const double MostHeaviness = 3;

    /// <summary>The heaviness of a typical cell in a typical bank, from 0.02 to 3; 0.7 by default.</summary>
    public double Heaviness
    {
        get;
        init => field = Guard.InRange(value, LeastHeaviness, MostHeaviness, nameof(Heaviness));
    } = 0.7;

    /// <summary>
    /// How far this bank's typical heaviness may be from <see cref="Heaviness"/>: the scale of a long-tailed
    /// distribution of its logarithm, from 0.01 to 1; 0.12 by default.
    /// </summary>
    public double Uncertainty { get; init => field = Guard.InRange(value, 0.01, 1, nameof(Uncertainty)); } = 0.12;

    /// <summary>
    /// How much the cells of one bank differ in heaviness, roughly as the standard deviation of its logarithm, from
    /// 0.05 to 1; 0.3 by default. The losses choose between this, about half of it and about twice it.
    /// </summary>
    public double Spread { get; init => field = Guard.InRange(value, 0.05, 1, nameof(Spread)); } = 0.3;

    /// <summary>The same prior with three quarters of the heaviness, to show how much the prior matters.</summary>
    public TailPrior Lighter() => this with { Heaviness = Math.Max(Heaviness / SensitivityFactor, LeastHeaviness) };

    /// <summary>The same prior with four thirds of the heaviness, to show how much the prior matters.</summary>
    public TailPrior Heavier() => this with { Heaviness = Math.Min(Heaviness * SensitivityFactor, MostHeaviness) };
}
