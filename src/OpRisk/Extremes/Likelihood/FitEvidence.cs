using OpRisk.Numerics;

namespace OpRisk.Extremes.Likelihood;

/// <summary>The standard errors and warnings that the GPD and GEV fits share.</summary>
internal static class FitEvidence
{
    /// <summary>At and below this shape the likelihood is not regular.</summary>
    public const double RegularShape = -0.5;

    /// <summary>The parameters, of which the shape is last, from a covariance in units of the fitted scale.</summary>
    public static ParameterEstimate[] Parameters((string Name, double Value)[] values, double scale, double[][]? covariance) =>
    [
        .. values.Select((p, i) =>
            new ParameterEstimate(
                p.Name, p.Value, covariance is null ? null : Math.Sqrt(covariance[i][i]) * Unit(i, values.Length, scale))),
    ];

    /// <summary>The covariance in the data's unit; null when the square of that unit is beyond a double.</summary>
    public static double[][]? InOwnUnit(double[][]? covariance, double scale)
    {
        if (covariance is null || scale is < 1e-150 or > 1e150) return null;
        double[] units = [.. covariance.Select((_, i) => Unit(i, covariance.Length, scale))];
        return [.. covariance.Select((row, i) => row.Select((entry, j) => entry * (units[i] * units[j])).ToArray())];
    }

    public static List<ModelWarning> Warnings(UnitSample sample, string noun, double shape, double[][]? covariance)
    {
        List<ModelWarning> warnings = [];
        AddShapeWarning(warnings, shape, covariance);
        AddMeanWarning(warnings, shape, covariance is null ? 0 : Math.Sqrt(covariance[^1][^1]));
        AddSampleWarnings(warnings, sample.Count, noun, sample.MaximumIsRepeated ? sample.Largest : null);
        return warnings;
    }

    public static void AddShapeWarning(List<ModelWarning> warnings, double shape, double[][]? covariance)
    {
        if (shape <= -1)
        {
            warnings.Add(new(
                WarningCodes.OnBound,
                "The likelihood has no maximum with a shape above -1 and is unbounded below it, "
                + "so the fit is the one at -1, ending at the largest value."));
        }
        else if (shape <= RegularShape)
        {
            warnings.Add(new(
                WarningCodes.NonRegular,
                Invariant($"The shape is {shape:G4}; at -0.5 or less there are no standard errors or intervals.")));
        }
        else if (covariance is null)
        {
            warnings.Add(
                new(WarningCodes.NoStandardErrors, "The likelihood is too flat at the estimate to give standard errors."));
        }
    }

    public static void AddMeanWarning(List<ModelWarning> warnings, double shape, double standardError)
    {
        if (shape >= 1)
        {
            warnings.Add(new(
                WarningCodes.InfiniteMean,
                Invariant($"The shape is {shape:G4}; at 1 or more the mean and expected shortfall are infinite.")));
        }
        else if (shape + (1.96 * standardError) >= 1)
        {
            warnings.Add(new(
                WarningCodes.MeanInDoubt,
                Invariant($"The shape is {shape:G4} with standard error {standardError:G3}, ")
                + "so it may be 1 or more, and the mean infinite."));
        }
    }

    public static void AddSampleWarnings(List<ModelWarning> warnings, int count, string noun, double? repeatedMaximum)
    {
        if (count < TrustedSize.Severity)
            warnings.Add(new(
                WarningCodes.SmallSample,
                Invariant($"The estimate rests on {count} {noun}; ")
                + Invariant($"it needs about {TrustedSize.Severity} to be trusted.")));
        if (repeatedMaximum is { } largest)
            warnings.Add(new(
                WarningCodes.RepeatedMaximum,
                Invariant($"The largest value, {largest:G6}, occurs more than once; the losses may be capped.")));
    }

    private static double Unit(int index, int count, double scale) => index == count - 1 ? 1 : scale;
}
