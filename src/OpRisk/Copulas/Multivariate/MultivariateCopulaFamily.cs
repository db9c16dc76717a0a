namespace OpRisk.Copulas;

/// <summary>The families that <see cref="MultivariateCopulaFitter"/> fits.</summary>
public enum MultivariateCopulaFamily
{
    /// <summary><see cref="MultivariateGumbelCopula"/>.</summary>
    Gumbel,

    /// <summary><see cref="MultivariateGalambosCopula"/>.</summary>
    Galambos,

    /// <summary><see cref="NestedGumbelCopula"/>.</summary>
    NestedGumbel,

    /// <summary><see cref="MultivariateGaussianCopula"/>.</summary>
    Gaussian,

    /// <summary><see cref="MultivariateStudentTCopula"/>.</summary>
    StudentT,
}
