using OpRisk.Capital;

namespace OpRisk.IO;

/// <summary>The policies of a file. Immutable.</summary>
public sealed class PolicyTable
{
    internal PolicyTable(InsurancePolicy[] policies, string? unit) => (Policies, Unit) = (policies.AsReadOnly(), unit);

    /// <summary>The policies, in the file's order.</summary>
    public IReadOnlyList<InsurancePolicy> Policies { get; }

    /// <inheritdoc cref="ScenarioTable.Unit"/>
    public string? Unit { get; }

    /// <summary>The model with these policies in place of its own.</summary>
    /// <param name="model">The model.</param>
    /// <param name="unit">The unit of the run's amounts, if it is known.</param>
    /// <exception cref="ArgumentException">The file states another unit.</exception>
    public CapitalModel ApplyTo(CapitalModel model, string? unit = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        return MoneyUnit.Differ(Unit, unit)
            ? throw new ArgumentException($"The policies are in {Unit}, but the losses in {unit}. Restate the policies.")
            : model with { Policies = Policies };
    }
}
