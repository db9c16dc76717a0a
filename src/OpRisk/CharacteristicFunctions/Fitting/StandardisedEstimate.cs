using OpRisk.Numerics;

namespace OpRisk.CharacteristicFunctions.Fitting;

/// <summary>Carries the end of a search, and the covariance of its free parameters, back to the unit of the data.</summary>
internal sealed class StandardisedEstimate(EcfModel model, double[] point, int[] free, double[][]? covariance)
{
    private const int LeastSize = TrustedSize.CharacteristicFunction;

    private readonly double[] slopes = model.NaturalSlopes(point);

    private bool HasErrors => covariance is not null && free.All(j => double.IsFinite(slopes[j] * Math.Sqrt(Entry(j, j))));

    public IReadOnlyList<ParameterEstimate> Parameters() =>
        [.. model.Natural(point).Select((value, j) => new ParameterEstimate(model.Names[j], value, StandardError(j)))];

    /// <summary>Null also where the square of the unit overflows or underflows, although the standard errors do not.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? Covariance()
    {
        if (!HasErrors) return null;
        double[][] natural = [.. slopes.Select((a, i) => slopes.Select((b, j) => Entry(i, j) * (a * b)).ToArray())];
        return free.All(j => double.IsNormal(natural[j][j])) ? natural : null;
    }

    public IEnumerable<ModelWarning> Warnings(long sampleSize, bool converged)
    {
        if (sampleSize < LeastSize)
            yield return new(
                WarningCodes.SmallSample,
                Invariant($"With {sampleSize} values, fewer than {LeastSize}, the standard errors are rough."));
        if (!converged)
            yield return new(WarningCodes.NotConverged, "The search stopped before it converged; this is its best point.");
        if (!HasErrors)
            yield return new(
                WarningCodes.NoStandardErrors,
                "The data do not determine every parameter here, so there are no standard errors.");
        foreach (ModelWarning doubt in model.Warnings(point)) yield return doubt;
    }

    private double Entry(int i, int j) =>
        free.Contains(i) && free.Contains(j) ? covariance![Array.IndexOf(free, i)][Array.IndexOf(free, j)] : 0;

    private double? StandardError(int j) => HasErrors && free.Contains(j) ? slopes[j] * Math.Sqrt(Entry(j, j)) : null;
}
