namespace OpRisk.Distributions;

/// <summary>A way to write the four parameters of a stable distribution. The forms share α and the scale γ.</summary>
public enum StableForm
{
    /// <summary>Nolan's S0, R's <c>pm = 0</c>: continuous in α, with a location δ₀ that stays near the mode.</summary>
    S0,

    /// <summary>
    /// Nolan's S1, R's <c>pm = 1</c> and scipy's default. Its location is δ₀ − βγ tan(πα/2), the mean when α &gt; 1;
    /// at α = 1 it is δ₀ − (2/π)βγ ln γ.
    /// </summary>
    S1,

    /// <summary>
    /// The form of Press (1972), used by Furtado and Alvarenga: S1 with the sign of β reversed, except at α = 1.
    /// </summary>
    Press,
}
