using System.Numerics;

namespace OpRisk.CharacteristicFunctions.Fitting;

/// <summary>
/// A family of distributions as the search sees it: for the data less <see cref="Centre"/> and divided by <see cref="Unit"/>,
/// with parameters of order one. That makes a fit the same in any currency.
/// </summary>
internal abstract class EcfModel
{
    public abstract double Centre { get; }

    public abstract double Unit { get; }

    /// <summary>The names of the distribution's properties that hold the parameters.</summary>
    public abstract IReadOnlyList<string> Names { get; }

    public abstract double[] Lower { get; }

    public abstract double[] Upper { get; }

    /// <summary>The start, then any to fall back on.</summary>
    public abstract double[][] Starts { get; }

    /// <summary>
    /// ln φ(t) for t &gt; 0 in standard units, and its derivatives in the parameters unless <paramref name="slopes"/> is empty.
    /// </summary>
    public abstract Complex LogValue(ReadOnlySpan<double> parameters, double t, Span<Complex> slopes);

    /// <summary>The distribution's own parameters, in the unit of the data.</summary>
    public abstract double[] Natural(IReadOnlyList<double> parameters);

    /// <summary>The derivative of each natural parameter in the matching one of the search.</summary>
    public abstract double[] NaturalSlopes(IReadOnlyList<double> parameters);

    /// <summary>Whether the natural parameters neither overflow nor underflow.</summary>
    public abstract bool IsRepresentable(ReadOnlySpan<double> parameters);

    /// <summary>Whether a parameter is held, and so has no standard error.</summary>
    public virtual bool IsHeld(IReadOnlyList<double> parameters, int index) =>
        parameters[index] <= Lower[index] || parameters[index] >= Upper[index];

    public int[] Free(double[] parameters) => [.. Enumerable.Range(0, parameters.Length).Where(j => !IsHeld(parameters, j))];

    /// <summary>The warnings that follow from the parameters alone.</summary>
    public abstract IEnumerable<ModelWarning> Warnings(IReadOnlyList<double> parameters);

    /// <summary>φ(t) for t ≥ 0, and its derivatives unless <paramref name="slopes"/> is empty.</summary>
    public Complex Value(ReadOnlySpan<double> parameters, double t, Span<Complex> slopes = default)
    {
        Complex log = t == 0 ? Complex.Zero : LogValue(parameters, t, slopes);
        // Once the modulus has underflowed, the phase and the slopes may have overflowed.
        bool vanished = log.Real < -700;
        Complex value = vanished ? Complex.Zero : Complex.Exp(log);
        foreach (ref Complex slope in slopes) slope = vanished || t == 0 ? Complex.Zero : slope * value;
        return value;
    }
}
