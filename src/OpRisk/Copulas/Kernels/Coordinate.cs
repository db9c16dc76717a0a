using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Copulas.Kernels;

/// <summary>A probability in three forms, so that no formula has to recover digits that another form has lost.</summary>
/// <param name="Value">u.</param>
/// <param name="Complement">1 − u.</param>
/// <param name="Exponent">x = −ln u.</param>
internal readonly record struct Coordinate(double Value, double Complement, double Exponent)
{
    /// <summary>The logarithm of the smaller of u and 1 − u.</summary>
    public double TailLn => Value < 0.5 ? -Exponent : Math.Log(Complement);

    public static Coordinate Of(double u) => new(u, 1 - u, -Math.Log(u));

    public static Coordinate FromComplement(double complement) => new(1 - complement, complement, -Accurate.Log1P(-complement));

    public static Coordinate FromExponent(double x) => new(Math.Exp(-x), -Accurate.ExpM1(-x), x);

    /// <summary>The probability of a value under a distribution, taken from the nearer tail.</summary>
    public static Coordinate At(IDistribution law, double value) =>
        law.Survival(value) is var tail && tail < 0.5 ? FromComplement(tail) : Of(law.CumulativeDistribution(value));

    public double QuantileOf(IDistribution law) =>
        Value < 0.5 ? law.InverseCumulativeDistribution(Value) : law.InverseSurvival(Complement);

    /// <summary>The probability moved off the edges of the unit interval.</summary>
    public Coordinate Inside() => Value < 1e-300 ? Of(1e-300) : Complement < 1e-300 ? FromComplement(1e-300) : this;

    public Coordinate Reflected() => new(Complement, Value, Value < 0.5 ? -Accurate.Log1P(-Value) : -Math.Log(Complement));
}
