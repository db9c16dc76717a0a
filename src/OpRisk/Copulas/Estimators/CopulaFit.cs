namespace OpRisk.Copulas;

/// <summary>
/// A fitted bivariate copula. The rank methods give the log-likelihood of the pseudo-observations; the others give that of the
/// data, margins included, and list the margins' parameters first, as "First.Scale" and so on. Compare AICs within one method
/// only.
/// </summary>
/// <typeparam name="TCopula">The type of the copula.</typeparam>
public sealed class CopulaFit<TCopula> : LikelihoodFit<TCopula>
    where TCopula : BivariateCopula
{
    internal CopulaFit()
    {
    }

    /// <summary>The family that was fitted.</summary>
    public required CopulaFamily Family { get; init; }

    /// <summary>The copula with the fitted margins; null for the rank methods, which fit none.</summary>
    public BivariateModel? Joint { get; init; }
}
