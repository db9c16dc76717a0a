using OpRisk.Copulas.Fitting;
using OpRisk.Numerics;

namespace OpRisk.Copulas;

/// <summary>A family of bivariate copulas, for an estimator to choose from.</summary>
public abstract class CopulaFamily
{
    private protected CopulaFamily(string name, SearchSpace space) => (Name, Space) = (name, space);

    /// <summary>The family of <see cref="GumbelCopula"/>.</summary>
    public static CopulaFamily<ExtremeValueCopula> Gumbel { get; } =
        new("Gumbel", SearchSpace.Positive(s => 1 / (1 - s), theta => new GumbelCopula(theta)));

    /// <summary>The family of <see cref="GalambosCopula"/>.</summary>
    public static CopulaFamily<ExtremeValueCopula> Galambos { get; } =
        new("Galambos", SearchSpace.Positive(s => -1 / Math.Log2(s), theta => new GalambosCopula(theta)));

    /// <summary>The family of <see cref="HuslerReissCopula"/>.</summary>
    public static CopulaFamily<ExtremeValueCopula> HuslerReiss { get; } =
        new(
            "Husler-Reiss",
            SearchSpace.Positive(s => -1 / StandardNormal.Quantile(s / 2), theta => new HuslerReissCopula(theta)));

    /// <summary>The family of <see cref="ClaytonCopula"/>.</summary>
    public static CopulaFamily<ClaytonCopula> Clayton { get; } =
        new("Clayton", SearchSpace.Positive(s => 2 * s / (1 - s), theta => new ClaytonCopula(theta)));

    /// <summary>The family of <see cref="FrankCopula"/>.</summary>
    public static CopulaFamily<FrankCopula> Frank { get; } =
        new("Frank", SearchSpace.Signed(nameof(FrankCopula.Theta), s => 8 * s / (1 - (s * s)), theta => new FrankCopula(theta)));

    /// <summary>The family of <see cref="GaussianCopula"/>.</summary>
    public static CopulaFamily<GaussianCopula> Gaussian { get; } =
        new("Gaussian", SearchSpace.Signed(nameof(GaussianCopula.Rho), s => double.SinPi(s / 2), rho => new GaussianCopula(rho)));

    /// <summary>The family of <see cref="StudentTCopula"/>, with ν from 1 to 1,000.</summary>
    public static CopulaFamily<StudentTCopula> StudentT { get; } = new("Student t", SearchSpace.Student());

    /// <summary>The seven families.</summary>
    public static IReadOnlyList<CopulaFamily> All { get; } = [Gumbel, Galambos, HuslerReiss, Clayton, Frank, Gaussian, StudentT];

    /// <summary>The name of the family.</summary>
    public string Name { get; }

    internal SearchSpace Space { get; }

    /// <summary>The same family, for callers that learn which one it is only at run time.</summary>
    internal CopulaFamily<BivariateCopula> Untyped => new(Name, Space);

    /// <summary>The member of <see cref="All"/> that this stands for.</summary>
    internal CopulaFamily Listed => All.First(family => family.Space == Space);

    /// <summary>The name of the family.</summary>
    public override string ToString() => Name;
}

/// <summary>A family whose fits are known to give a <typeparamref name="TCopula"/>.</summary>
/// <typeparam name="TCopula">The type of its members.</typeparam>
public sealed class CopulaFamily<TCopula> : CopulaFamily
    where TCopula : BivariateCopula
{
    internal CopulaFamily(string name, SearchSpace space)
        : base(name, space)
    {
    }
}
