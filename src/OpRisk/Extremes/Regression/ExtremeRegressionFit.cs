using System.Numerics.Tensors;
using MathNet.Numerics;
using OpRisk.Distributions;
using OpRisk.Extremes.Likelihood;
using OpRisk.Numerics;
using OpRisk.Optimization;

namespace OpRisk.Extremes;

/// <summary>The likelihood-ratio test of a model against a simpler one within it.</summary>
/// <param name="Statistic">Twice the gain in log-likelihood.</param>
/// <param name="DegreesOfFreedom">The number of coefficients added.</param>
/// <param name="PValue">The chi-squared probability of so large a gain if the simpler model is true.</param>
public sealed record LikelihoodRatioTest(double Statistic, int DegreesOfFreedom, double PValue);

/// <summary>What the fitted GEV and GPD regressions share.</summary>
public abstract class ExtremeRegressionFit
{
    private readonly RegressionLikelihood model;
    private readonly LikelihoodMaximum peak;

    private protected ExtremeRegressionFit(RegressionLikelihood likelihood, IDistribution residualDistribution)
    {
        var surface = new RegressionLikelihood.Surface(likelihood);
        (model, peak, ResidualDistribution) = (likelihood, likelihood.Maximise(surface), residualDistribution);
        if (!double.IsFinite(peak.LogLikelihood))
            throw new ArgumentException("The values span too many orders of magnitude for a regression.");
        RegressionTerms rows = surface.At(peak.Point);
        Residuals = rows.Residuals[..SampleSize].AsReadOnly();
        ReadOnlySpan<double> shapes = rows.Parameters[2].AsSpan(0, SampleSize);
        (double lightest, double heaviest) = (TensorPrimitives.Min(shapes), TensorPrimitives.Max(shapes));
        if (!Converged || lightest <= FitEvidence.RegularShape) peak = peak with { Covariance = null };
        (Parameters, Covariance) = Coefficients();
        Covariates = [.. Fitted.SelectMany(each => each.Covariates).DistinctBy(each => each.Name.ToUpperInvariant())];
        Warnings = Diagnose(lightest, heaviest);
    }

    /// <summary>
    /// The coefficients, in the data's units. "Location", "LogScale" and "Shape" are the intercepts, and a covariate's has a name
    /// such as "LogScale.time".
    /// </summary>
    public IReadOnlyList<ParameterEstimate> Parameters { get; }

    /// <summary>Their covariance; null when there is none, or when it is beyond a double.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Covariance { get; }

    /// <summary>The number of maxima, or of exceedances.</summary>
    public int SampleSize => model.Values.Length;

    /// <summary>Whether the search found a peak.</summary>
    public bool Converged => peak.Converged;

    /// <inheritdoc cref="LikelihoodFit{TModel}.LogLikelihood"/>
    public double LogLikelihood => peak.LogLikelihood + model.UnitTerm;

    /// <inheritdoc cref="LikelihoodFit{TModel}.Aic"/>
    public double Aic => 2 * (Parameters.Count - LogLikelihood);

    /// <summary>Each value that was fitted, in order, on the scale of <see cref="ResidualDistribution"/>.</summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>The distribution of the residuals if the model is right: standard Gumbel, or unit exponential.</summary>
    public IDistribution ResidualDistribution { get; }

    /// <summary>The covariates, with a value for each residual.</summary>
    public IReadOnlyList<Covariate> Covariates { get; }

    /// <inheritdoc cref="FitResult{TModel}.Warnings"/>
    public IReadOnlyList<ModelWarning> Warnings { get; }

    private IEnumerable<Predictor> Fitted => model.Predictors.OfType<Predictor>();

    /// <inheritdoc cref="FitResult{TModel}.Parameter"/>
    public ParameterEstimate Parameter(string name) => ParameterEstimate.Among(Parameters, name);

    /// <summary>Tests the covariates that a simpler fit lacks; null when this fit has no standard errors.</summary>
    /// <param name="simpler">A fit of the same values with some of these covariates; by default, with none.</param>
    /// <exception cref="ArgumentException">It is no such fit, or lacks no covariate.</exception>
    public LikelihoodRatioTest? Test(ExtremeRegressionFit? simpler = null)
    {
        if (simpler is not null && !Contains(simpler.model))
            throw new ArgumentException("simpler must fit the same values, with no covariate that this lacks.", nameof(simpler));
        int degrees = model.Size - (simpler?.model.Size ?? Fitted.Count());
        if (degrees == 0) throw new ArgumentException("The fit has no further covariate to test.", nameof(simpler));
        if (peak.Covariance is null || simpler?.Converged == false) return null;
        double gain = Math.Max(0, LogLikelihood - (simpler?.LogLikelihood ?? model.Plain.LogLikelihood));
        return new(2 * gain, degrees, SpecialFunctions.GammaUpperRegularized(degrees / 2.0, gain));
    }

    private protected (double Location, double Scale, double Shape) ParametersAt(
        IReadOnlyList<(string Name, double Value)> covariates)
    {
        (double location, double scaleLn, double shape) = model.Combine(Weights(covariates), peak.Point);
        (location, double scale) = (InOwnUnit(location), model.Plain.Scale * Math.Exp(scaleLn));
        return double.IsFinite(location + scale + shape) && scale > 0
            ? (location, scale, shape)
            : throw new ArgumentException("covariates lie so far out that a parameter overflows.", nameof(covariates));
    }

    private protected ConfidenceInterval? LevelInterval(
        IReadOnlyList<(string Name, double Value)> covariates, double variate, YearlyRate? rate, double confidence)
    {
        Guard.Level(confidence);
        ParametersAt(covariates);
        if (peak.Covariance is null) return null;
        (double lower, double upper) = new LevelProfile(model, peak, Weights(covariates), variate, rate).Interval(confidence);
        return new(InOwnUnit(lower), InOwnUnit(upper), confidence);
    }

    private double InOwnUnit(double value) => model.Plain.Location + (model.Plain.Scale * value);

    private bool Contains(RegressionLikelihood other) =>
        other.Plain.Location == model.Plain.Location && other.Plain.Scale == model.Plain.Scale
        && other.Values.SequenceEqual(model.Values)
        && other.Predictors.Zip(model.Predictors).All(pair => pair switch
        {
            ({ } inner, { } outer) =>
                inner.Covariates.All(each => outer.Covariates.Any(own => own.Values.SequenceEqual(each.Values))),
            var (inner, outer) => inner == outer,
        });

    private double[][] Weights(IReadOnlyList<(string Name, double Value)> covariates)
    {
        int Times(Covariate each) => covariates.Count(given => Predictor.IsNamed(each, given.Name));
        if (Guard.NotNull(covariates).Count != Covariates.Count || Covariates.Any(each => Times(each) != 1))
        {
            string needed = string.Join(", ", Covariates.Select(each => each.Name));
            string found = string.Join(", ", covariates.Select(given => given.Name));
            throw new ArgumentException($"covariates must name [{needed}], each once, but names [{found}].", nameof(covariates));
        }

        double ValueOf(Covariate each) =>
            Guard.Finite(covariates.First(given => Predictor.IsNamed(each, given.Name)).Value, each.Name);
        return Array.ConvertAll(model.Predictors, predictor => predictor?.Weights(ValueOf) ?? []);
    }

    private (ParameterEstimate[], double[][]?) Coefficients()
    {
        // Each coefficient is a unit times a combination of the search's. The unit stays apart, as its square may overflow.
        List<(string Name, double Value, double Unit, double[] Loadings)> rows = [];
        foreach (Predictor predictor in Fitted)
        {
            bool isLocation = predictor == model.Location;
            double origin = isLocation ? model.Plain.Location : predictor == model.Scale ? Math.Log(model.Plain.Scale) : 0;
            for (int j = 0; j < predictor.Names.Length; j++)
            {
                double[] loadings = new double[model.Size];
                predictor.Loadings(j).CopyTo(loadings, predictor.Start);
                double largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(loadings));
                TensorPrimitives.Divide(loadings, largest, loadings);
                double unit = isLocation ? largest * model.Plain.Scale : largest;
                double value = (j == 0 ? origin : 0) + (unit * TensorPrimitives.Dot<double>(loadings, peak.Point));
                if (!double.IsFinite(value))
                    throw new ArgumentException($"The coefficient {predictor.Names[j]} is beyond a double. Change the units.");
                rows.Add((predictor.Names[j], value, unit, loadings));
            }
        }

        if (peak.Covariance is not { } inner) return ([.. rows.Select(row => new ParameterEstimate(row.Name, row.Value))], null);
        double[] Times(double[] loadings) => Array.ConvertAll(inner, line => TensorPrimitives.Dot<double>(line, loadings));
        double[][] scaled =
        [
            .. rows.Select(row => Times(row.Loadings))
                .Select(product => rows.Select(other => TensorPrimitives.Dot<double>(product, other.Loadings)).ToArray()),
        ];
        double Error(int i) => rows[i].Unit * Math.Sqrt(Math.Abs(scaled[i][i]));
        ParameterEstimate[] parameters = [.. rows.Select((row, i) => new ParameterEstimate(row.Name, row.Value, Error(i)))];
        if (rows.Any(row => row.Unit is < 1e-150 or > 1e150)) return (parameters, null);
        return (parameters, [.. scaled.Select((line, i) => line.Select((x, j) => x * (rows[i].Unit * rows[j].Unit)).ToArray())]);
    }

    private List<ModelWarning> Diagnose(double lightest, double heaviest)
    {
        const int ValuesPerCoefficient = 5;
        List<ModelWarning> warnings = [];
        if (Converged)
        {
            FitEvidence.AddShapeWarning(warnings, lightest, peak.Covariance);
        }
        else
        {
            warnings.Add(new(
                WarningCodes.NotConverged,
                Invariant($"The search found no peak of the likelihood, and stopped with a least shape of {lightest:G4}. ")
                + "There is none when the shape runs to -1, or when the covariates single out a few values."));
        }

        double shapeError = Math.Sqrt(peak.Covariance?[model.Shape.Start][model.Shape.Start] ?? 0);
        FitEvidence.AddMeanWarning(warnings, heaviest, shapeError);
        warnings.AddRange(
            model.Plain.Warnings.Where(each => each.Code is WarningCodes.SmallSample or WarningCodes.RepeatedMaximum));
        if (SampleSize >= TrustedSize.Severity && SampleSize < ValuesPerCoefficient * model.Size)
            warnings.Add(new(WarningCodes.SmallSample, Invariant($"{model.Size} coefficients rest on {SampleSize} values.")));
        return warnings;
    }
}
