namespace OpRisk;

/// <summary>One fitted parameter.</summary>
/// <param name="Name">The name of the model's property that holds it, such as "Shape".</param>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Its standard error; null when the method gives none or none is valid, as on a bound.</param>
public sealed record ParameterEstimate(string Name, double Value, double? StandardError = null)
{
    /// <summary>The normal-theory (Wald) interval; null when there is no standard error.</summary>
    /// <param name="confidence">The nominal coverage, strictly between 0 and 1.</param>
    public ConfidenceInterval? Interval(double confidence = 0.95) =>
        StandardError is { } error ? ConfidenceInterval.Wald(Value, error, confidence) : null;

    internal static ParameterEstimate Among(IReadOnlyList<ParameterEstimate> parameters, string name)
    {
        bool IsNamed(ParameterEstimate each) => string.Equals(each.Name, name, StringComparison.OrdinalIgnoreCase);
        if (parameters.FirstOrDefault(IsNamed) is { } found) return found;
        string known = string.Join(", ", parameters.Select(each => each.Name));
        throw new ArgumentException($"The fit has no parameter '{name}'; it has {known}.", nameof(name));
    }
}
