namespace OpRisk;

/// <summary>An interval estimate. An end that the data do not bound is infinite.</summary>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end.</param>
/// <param name="Confidence">The nominal coverage, such as 0.95.</param>
public readonly record struct ConfidenceInterval(double Lower, double Upper, double Confidence)
{
    /// <summary>Whether a value lies in the interval, ends included.</summary>
    public bool Contains(double value) => Lower <= value && value <= Upper;

    /// <summary>The estimate plus and minus the normal quantile times its standard error.</summary>
    internal static ConfidenceInterval Wald(double estimate, double standardError, double confidence)
    {
        if (!(confidence > 0 && confidence < 1))
            throw new ArgumentOutOfRangeException(
                nameof(confidence), Invariant($"confidence must lie strictly between 0 and 1, but is {confidence}."));
        double halfWidth = Math.Sqrt(2) * MathNet.Numerics.SpecialFunctions.ErfcInv(1 - confidence) * standardError;
        return new(estimate - halfWidth, estimate + halfWidth, confidence);
    }
}
