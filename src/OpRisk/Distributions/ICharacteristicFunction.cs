using System.Numerics;

namespace OpRisk.Distributions;

/// <summary>A distribution whose characteristic function has a closed form.</summary>
public interface ICharacteristicFunction
{
    /// <summary>φ(t) = E[exp(itX)].</summary>
    /// <exception cref="ArgumentOutOfRangeException">t is not finite, or is so large that the phase overflows.</exception>
    Complex CharacteristicFunction(double t);
}
