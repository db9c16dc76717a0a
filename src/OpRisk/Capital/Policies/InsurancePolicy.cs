using OpRisk.Numerics;

namespace OpRisk.Capital;

/// <summary>
/// Cover for some cells together. Each loss X claims min(max(X − Deductible, 0), Limit). Of a year's claims A, the insurer pays
/// min(max(A − AnnualDeductible, 0), AnnualLimit), less the haircut.
/// </summary>
public sealed record InsurancePolicy
{
    /// <summary>A policy that pays every loss in full, until its terms are set.</summary>
    /// <param name="name">Its name in results and reports.</param>
    /// <param name="cells">The cells that it covers. Names match whatever their case and spaces.</param>
    /// <exception cref="ArgumentException">A name is blank or repeated, or there is no cell.</exception>
    public InsurancePolicy(string name, IReadOnlyList<string> cells) => (Name, Cells) = (name, cells);

    /// <summary>Its name in results and reports.</summary>
    public string Name
    {
        get;
        init => field = string.IsNullOrWhiteSpace(value)
            ? throw new ArgumentException("A policy needs a name.", nameof(Name))
            : value;
    }

    /// <summary>The cells that it covers.</summary>
    public IReadOnlyList<string> Cells
    {
        get;
        init => field = CellSpellings.Checked(value, nameof(Cells)) is [_, ..] names
            ? names.AsReadOnly()
            : throw new ArgumentException($"The policy '{Name}' covers no cell.", nameof(Cells));
    }

    /// <summary>The part of each loss that the bank bears first; 0 by default.</summary>
    public double Deductible { get; init => field = Guard.NonNegative(value, nameof(Deductible)); }

    /// <summary>The most that one loss can claim; +∞ by default.</summary>
    public double Limit { get; init => field = CheckedLimit(value, nameof(Limit)); } = double.PositiveInfinity;

    /// <summary>The part of a year's claims that the bank bears first; 0 by default.</summary>
    public double AnnualDeductible { get; init => field = Guard.NonNegative(value, nameof(AnnualDeductible)); }

    /// <summary>The most that is paid in a year, before the haircut; +∞ by default.</summary>
    public double AnnualLimit { get; init => field = CheckedLimit(value, nameof(AnnualLimit)); } = double.PositiveInfinity;

    /// <summary>The share of each payment that is not counted on, from 0 (the default) to 1.</summary>
    public double Haircut { get; init => field = Guard.Probability(value, nameof(Haircut)); }

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(InsurancePolicy? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    internal double ClaimOf(double loss) => Math.Clamp(loss - Deductible, 0, Limit);

    internal double PaymentOf(double claims) => (1 - Haircut) * Math.Clamp(claims - AnnualDeductible, 0, AnnualLimit);

    private static double CheckedLimit(double limit, string name) =>
        limit > 0 ? limit : throw Guard.OutOfRange(name, limit, "be positive");
}
