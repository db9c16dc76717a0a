using CsCheck;

namespace OpRisk.TestSupport;

internal static class Property
{
    /// <summary>
    /// Checks a property on the same cases in every run. CsCheck's own seed fixes only its first case, so each case here
    /// comes from one seeded generator.
    /// </summary>
    public static void ForAll<T>(this Gen<T> generator, Action<T> assert, int cases = 200, ulong seed = 1)
    {
        var random = new PCG(1, seed);
        for (int i = 0; i < cases; i++)
        {
            T value = generator.Generate(random, null, out _);
            try
            {
                assert(value);
            }
            catch (Exception failure)
            {
                throw new CsCheckException($"Case {i} failed: {Check.Print(value)}", failure);
            }
        }
    }

    /// <summary>Doubles spread evenly in the logarithm between two positive ends.</summary>
    public static Gen<double> LogUniform(double from, double to) =>
        Gen.Int[0, 1_000_000_000].Select(i => Math.Clamp(Math.Exp(double.Lerp(Math.Log(from), Math.Log(to), i / 1e9)), from, to));
}
