using OpRisk.Numerics;

namespace OpRisk.Distributions;

/// <summary>
/// A quantity that may drive the number or the size of losses, such as unemployment, with a value for each period or loss.
/// </summary>
public sealed record Covariate
{
    /// <summary>Names a series of finite values.</summary>
    /// <exception cref="ArgumentException">The name is blank, there is no value, or one is not finite.</exception>
    public Covariate(string name, IReadOnlyList<double> values)
    {
        if (string.IsNullOrWhiteSpace(name)) throw new ArgumentException("A covariate needs a name.", nameof(name));
        Name = name;
        double[] copy = [.. Guard.NotNull(values)];
        Guard.Sample(copy, 1, name);
        Values = copy.AsReadOnly();
    }

    /// <summary>The name, which its coefficient takes.</summary>
    public string Name { get; }

    /// <summary>The value in each period, from the earliest, or at each loss.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(Covariate? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    /// <summary>As <see cref="Distinct"/>, for a count regression, which has columns of its own.</summary>
    internal static IReadOnlyList<Covariate> Checked(IReadOnlyList<Covariate> covariates, string name) =>
        Distinct(covariates, name, CountDesign.Intercept, CountDesign.Time);

    /// <summary>A copy of a list in which no entry is null and no name is taken twice.</summary>
    internal static IReadOnlyList<Covariate> Distinct(IReadOnlyList<Covariate> covariates, string name, params string[] reserved)
    {
        Covariate[] copy = [.. Guard.NotNull(covariates, name)];
        HashSet<string> taken = new(reserved, StringComparer.OrdinalIgnoreCase);
        foreach (Covariate covariate in copy)
        {
            if (!taken.Add(Guard.NotNull(covariate, name).Name))
                throw new ArgumentException($"The name '{covariate.Name}' is already that of another column.", name);
        }

        return copy.AsReadOnly();
    }

    internal Covariate Slice(int start, int count) => new(Name, [.. Values.Skip(start).Take(count)]);
}
