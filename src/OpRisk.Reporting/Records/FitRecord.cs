using System.ComponentModel;

namespace OpRisk.Reporting;

/// <summary>The stored form of a <see cref="FitResult{TModel}"/>.</summary>
public sealed record FitRecord
{
    /// <summary>For the serializer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public FitRecord() { }

    /// <summary>What was fitted, in words.</summary>
    public required string Method { get; init; }

    /// <inheritdoc cref="FitResult{TModel}.Parameters"/>
    public required IReadOnlyList<ParameterEstimate> Parameters { get; init; }

    /// <inheritdoc cref="FitResult{TModel}.Converged"/>
    public bool Converged { get; init; } = true;

    /// <inheritdoc cref="FitResult{TModel}.Warnings"/>
    public IReadOnlyList<ModelWarning> Warnings { get; init; } = [];

    /// <summary>Compares by value, lists included.</summary>
    public bool Equals(FitRecord? other) => Structure.Equal(this, other);

    /// <inheritdoc/>
    public override int GetHashCode() => Structure.Hash(this);

    internal static FitRecord Of<TModel>(string method, FitResult<TModel> fit) =>
        new() { Method = method, Parameters = fit.Parameters, Converged = fit.Converged, Warnings = fit.Warnings };
}
