using System.Numerics.Tensors;
using OpRisk.Distributions;
using OpRisk.Optimization;

namespace OpRisk.Extremes;

/// <summary>The fit without covariates. A regression measures its values from this location, in units of this scale.</summary>
internal sealed record PlainFit(
    double Location, double Scale, double Shape, double LogLikelihood, IReadOnlyList<ModelWarning> Warnings);

/// <summary>The likelihood of a GEV or GPD regression, on standardised values and covariates.</summary>
internal sealed class RegressionLikelihood
{
    /// <param name="sample">The maxima, or the exceedances.</param>
    /// <param name="plain">Their fit without covariates.</param>
    /// <param name="location">The covariates of a GEV's location; null for a GPD.</param>
    /// <param name="scale">Those of the logarithm of the scale.</param>
    /// <param name="shape">Those of the shape.</param>
    public RegressionLikelihood(
        double[] sample, PlainFit plain, IReadOnlyList<Covariate>? location, IReadOnlyList<Covariate> scale,
        IReadOnlyList<Covariate> shape)
    {
        Size = (location?.Count + 1 ?? 0) + scale.Count + shape.Count + 2;
        if (sample.Length <= Size)
        {
            throw new ArgumentException(
                Invariant($"sample has {sample.Length} values to fit; {Size} coefficients need more."), nameof(sample));
        }

        (Plain, Values) = (plain, Array.ConvertAll(sample, x => (x - plain.Location) / plain.Scale));
        Location = location is null ? null : new("Location", location, sample.Length, 0);
        Scale = new("LogScale", scale, sample.Length, Location?.End ?? 0);
        Shape = new("Shape", shape, sample.Length, Scale.End);
        Predictors = [Location, Scale, Shape];
    }

    public PlainFit Plain { get; }

    public double[] Values { get; }

    /// <summary>The number of coefficients.</summary>
    public int Size { get; }

    public Predictor? Location { get; }

    public Predictor Scale { get; }

    public Predictor Shape { get; }

    /// <summary>The three, in the order of <see cref="RegressionTerms"/>.</summary>
    public Predictor?[] Predictors { get; }

    /// <summary>What turns a log-likelihood of the standardised values into one in their own unit.</summary>
    public double UnitTerm => -Values.Length * Math.Log(Plain.Scale);

    /// <summary>The standardised parameters at some covariates, from each predictor's weights there.</summary>
    public (double Location, double ScaleLn, double Shape) Combine(double[][] weights, double[] point) =>
        (Location?.Combine(weights[0], point) ?? 0, Scale.Combine(weights[1], point), Shape.Combine(weights[2], point));

    /// <summary>
    /// Climbs from the plain fit and from least squares, which is nearer when the covariates explain most of the spread. The
    /// likelihood has no bound, so a peak that is no lower than the plain fit beats a higher point that is no peak.
    /// </summary>
    public LikelihoodMaximum Maximise(Surface surface)
    {
        var search = new LikelihoodSearch(surface.Value) { Score = surface.Score, Information = surface.Information };
        double[] plain = new double[Size];

        // At a shape of −1 the plain fit's support ends at the largest value, which leaves no room for a step.
        plain[Shape.Start] = Math.Max(Plain.Shape, -0.9);
        double least = Plain.LogLikelihood - UnitTerm - 1e-6;
        return new[] { plain, LeastSquaresStart() }.Select(search.Maximise)
            .MaxBy(peak => (peak.Converged && peak.LogLikelihood >= least, peak.LogLikelihood))!;
    }

    /// <summary>The Gumbel or exponential distribution whose mean follows the data. Its support holds every value.</summary>
    private double[] LeastSquaresStart()
    {
        double[] start = new double[Size], rest = [.. Values];
        if (Location is not null)
        {
            Regress(Location, rest);
            double[] fitted = new double[rest.Length];
            Location.Evaluate(start, fitted);
            TensorPrimitives.Subtract(rest, fitted, rest);
        }

        TensorPrimitives.Abs<double>(rest, rest);
        TensorPrimitives.Max(rest, 1e-100, rest);
        TensorPrimitives.Log<double>(rest, rest);
        Regress(Scale, rest);

        // The logarithm of an exponential value has a mean of −γ; that of a centred Gumbel one is near it.
        start[Scale.Start] += MathNet.Numerics.Constants.EulerMascheroni;
        return start;

        void Regress(Predictor predictor, double[] response)
        {
            for (int j = 0; j < predictor.Columns.Length; j++)
                start[predictor.Start + j] = TensorPrimitives.Dot<double>(predictor.Columns[j], response) / response.Length;
        }
    }

    /// <summary>The log-likelihood and its derivatives in the coefficients. One thread uses a surface at a time.</summary>
    internal sealed class Surface(RegressionLikelihood model)
    {
        private readonly int count = model.Values.Length;
        private readonly RegressionTerms rows = new(model.Values, isGev: model.Location is not null);
        private readonly double[] products = new double[model.Values.Length];
        private double[] current = [];

        public RegressionTerms At(double[] point)
        {
            if (current.AsSpan().SequenceEqual(point)) return rows;
            for (int a = 0; a < 3; a++) model.Predictors[a]?.Evaluate(point, rows.Parameters[a].AsSpan(0, count));
            rows.Compute();
            current = [.. point];
            return rows;
        }

        public double Value(double[] point) => TensorPrimitives.Sum<double>(At(point).Terms.AsSpan(0, count));

        public double[] Score(double[] point)
        {
            double[] score = new double[point.Length];
            for (int a = 0; a < 3; a++) Project(At(point).Slopes[a].AsSpan(0, count), model.Predictors[a], score);
            return score;
        }

        public double[][] Information(double[] point)
        {
            double[][][] bends = At(point).Bends;
            double[][] information = Array.ConvertAll(point, _ => new double[point.Length]);
            for (int a = 0; a < 3; a++)
            {
                if (model.Predictors[a] is not { } first) continue;
                for (int i = first.Start; i < first.End; i++)
                {
                    for (int b = 0; b <= a; b++)
                    {
                        TensorPrimitives.Multiply(bends[a][b].AsSpan(0, count), first.Columns[i - first.Start], products);
                        Project(products, model.Predictors[b], information[i]);
                    }

                    for (int j = 0; j <= i; j++) information[j][i] = information[i][j] = -information[i][j];
                }
            }

            return information;
        }

        private static void Project(ReadOnlySpan<double> byRow, Predictor? onto, double[] sums)
        {
            for (int j = 0; j < onto?.Columns.Length; j++) sums[onto.Start + j] = TensorPrimitives.Dot(byRow, onto.Columns[j]);
        }
    }
}
