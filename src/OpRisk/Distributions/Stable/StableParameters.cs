namespace OpRisk.Distributions;

/// <summary>
/// The parameters of a stable distribution in one <see cref="StableForm"/>, in the order that its constructor takes them.
/// </summary>
/// <param name="Alpha">The index α.</param>
/// <param name="Beta">The skewness β.</param>
/// <param name="Scale">The scale γ.</param>
/// <param name="Location">The location δ.</param>
/// <param name="Form">The form that they are written in.</param>
public readonly record struct StableParameters(double Alpha, double Beta, double Scale, double Location, StableForm Form);
