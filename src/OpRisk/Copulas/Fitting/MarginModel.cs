using System.Numerics.Tensors;
using OpRisk.Copulas.Kernels;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Extremes.Likelihood;

namespace OpRisk.Copulas.Fitting;

/// <summary>
/// One margin of a joint fit. Its search coordinates are measured from its own separate fit, in that fit's scale, so they are of
/// order one and do not depend on the unit.
/// </summary>
internal abstract class MarginModel
{
    /// <summary>At ξ = −1 the largest value sits on the end of the support, where no search can start.</summary>
    protected const double LeastShape = -0.99;

    /// <summary>No coordinate goes further, so that its exponential cannot overflow.</summary>
    private const double Reach = 300;

    // The copulas take ln x = ln(−ln F) from where 1 − F is 1e-300 to where F has long since underflowed.
    private const double LeastLnX = -690;
    private const double LargestLnX = 20;

    private const string Shape = nameof(GevDistribution.Shape);

    public abstract string[] Names { get; }

    /// <summary>The coordinates of the separate fit.</summary>
    public abstract double[] Start { get; }

    /// <summary>Whether the separate likelihood had a maximum.</summary>
    public virtual bool HasMaximum => true;

    public int Count => Names.Length;

    public double[] Lower => Array.ConvertAll(Names, name => name == Shape ? LeastShape : -Reach);

    public double[] Upper => Array.ConvertAll(Names, _ => Reach);

    /// <summary>Fits a margin separately.</summary>
    public static Outcome<MarginModel> Fit(MarginFamily family, ReadOnlySpan<double> sample, string name) =>
        family switch
        {
            MarginFamily.Gev => Separately(GevMaximumLikelihood.TryFit(sample), name, fit => new GevMargin(fit)),
            MarginFamily.Gpd => GpdMargin.Whole(sample, name),
            _ => LogNormalMargin.Of(sample, name),
        };

    public abstract double[] Values(double[] point);

    /// <summary>The derivative of each value in its coordinate.</summary>
    public abstract double[] Slopes(double[] point);

    public abstract IDistribution Law(double[] point);

    /// <summary>A value in the scale of the separate fit.</summary>
    public abstract double Standardised(double value);

    /// <summary>
    /// ln(−ln F) at each standardised value, followed by the log density, in the data's unit, at each. All are NaN when a value
    /// is outside the support.
    /// </summary>
    public double[] Terms(double[] point, double[] standardised)
    {
        int n = standardised.Length;
        double[] terms = GC.AllocateUninitializedArray<double>(2 * n);
        if (Evaluate(point, standardised, terms.AsSpan(0, n), terms.AsSpan(n)))
            TensorPrimitives.Clamp(terms.AsSpan(0, n), LeastLnX, LargestLnX, terms);
        else Array.Fill(terms, double.NaN);
        return terms;
    }

    /// <summary>Adds the warnings that the fitted margin calls for, and returns whether they rule out standard errors.</summary>
    public virtual bool Judge(double[] point, string side, List<ModelWarning?> warnings)
    {
        if (!HasMaximum) warnings.Add(new(WarningCodes.NotConverged, $"{side} margin: its own likelihood has no maximum."));
        if (Names[^1] != Shape) return false;
        double shape = point[^1];
        if (shape >= 1)
            warnings.Add(
                new(WarningCodes.InfiniteMean, Invariant($"{side}.Shape is {shape:G4}; at 1 or more the mean is infinite.")));
        if (shape > FitEvidence.RegularShape) return false;
        warnings.Add(
            new(
                WarningCodes.NonRegular,
                Invariant($"{side}.Shape is {shape:G4}; at -0.5 or less there are no standard errors.")));
        return true;
    }

    /// <summary>The copula's view of <see cref="Terms"/>.</summary>
    public static CopulaColumn Column(double[] terms) => CopulaColumn.OfLogs(terms.AsSpan(0, terms.Length / 2).ToArray());

    /// <summary>The margin from its separate fit, or a refusal under the caller's name for the sample.</summary>
    protected static Outcome<MarginModel> Separately<TFit>(
        Outcome<TFit> fit, string name, Func<TFit, MarginModel> margin)
        where TFit : class =>
        fit.IsRefused
            ? new Refusal($"The margin of {name} cannot be fitted. {fit.Refusal.Sentence}", name)
            : margin(fit.Value);

    protected abstract bool Evaluate(double[] point, double[] standardised, Span<double> lnX, Span<double> densityLn);
}
