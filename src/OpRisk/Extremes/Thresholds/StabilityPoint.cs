namespace OpRisk.Extremes;

/// <summary>The two quantities of a GPD fit that do not change with the threshold, once that is high enough.</summary>
public sealed class StabilityPoint
{
    internal StabilityPoint(GpdFit fit)
    {
        (Fit, Shape) = (fit, fit.Parameter(nameof(Shape)));
        double? error = null;
        if (fit.Covariance is [[var scaleVariance, var mixed], [_, var shapeVariance]])
        {
            // Var(σ − ξu) as a sum of two squares, which cannot come out negative.
            double slope = mixed / shapeVariance;
            error =
                double.Hypot(
                    Math.Sqrt(Math.Max(0, scaleVariance - (slope * mixed))), (Threshold - slope) * Math.Sqrt(shapeVariance));
        }

        ModifiedScale = new(nameof(ModifiedScale), fit.Model.Scale - (Shape.Value * Threshold), error);
    }

    /// <summary>The fit, with its warnings.</summary>
    public GpdFit Fit { get; }

    /// <summary>The threshold u.</summary>
    public double Threshold => Fit.Threshold;

    /// <summary>The number of values strictly above it.</summary>
    public int Exceedances => Fit.Exceedances;

    /// <summary>ξ.</summary>
    public ParameterEstimate Shape { get; }

    /// <summary>σ − ξu.</summary>
    public ParameterEstimate ModifiedScale { get; }
}
