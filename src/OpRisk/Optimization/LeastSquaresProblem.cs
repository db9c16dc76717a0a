using OpRisk.Numerics;

namespace OpRisk.Optimization;

/// <summary>Writes every residual at these parameters. A NaN or an infinity marks a point that is not allowed.</summary>
/// <param name="parameters">The point, always within the bounds.</param>
/// <param name="residuals">Receives the residuals.</param>
public delegate void ResidualFunction(ReadOnlySpan<double> parameters, Span<double> residuals);

/// <summary>Writes the derivatives of the m residuals (not those of the model), one parameter after another.</summary>
/// <param name="parameters">The point, always within the bounds.</param>
/// <param name="jacobian">Receives ∂rᵢ/∂θⱼ at index j·m + i. It arrives filled with zeros.</param>
public delegate void JacobianFunction(ReadOnlySpan<double> parameters, Span<double> jacobian);

/// <summary>Residuals whose sum of squares is to be minimised.</summary>
/// <param name="residualCount">The number of residuals, from 1 to 10 million.</param>
/// <param name="residuals">Computes them.</param>
public sealed class LeastSquaresProblem(int residualCount, ResidualFunction residuals)
{
    /// <summary>The number of residuals, m.</summary>
    public int ResidualCount { get; } = Guard.InRange(residualCount, 1, 10_000_000);

    /// <summary>Computes the residuals.</summary>
    public ResidualFunction Residuals { get; } = Guard.NotNull(residuals);

    /// <summary>Computes their derivatives; when null, central differences do.</summary>
    public JacobianFunction? Jacobian { get; init; }

    /// <summary>The least value of each parameter, which may be −∞; null for no limits. A bound can be reached.</summary>
    public IReadOnlyList<double>? LowerBounds { get; init => field = Copied(value, nameof(LowerBounds)); }

    /// <summary>
    /// The greatest value of each parameter, which may be +∞; null for no limits. Equal bounds fix a parameter.
    /// </summary>
    public IReadOnlyList<double>? UpperBounds { get; init => field = Copied(value, nameof(UpperBounds)); }

    private static IReadOnlyList<double>? Copied(IReadOnlyList<double>? bounds, string name)
    {
        if (bounds is null) return null;
        for (int i = 0; i < bounds.Count; i++)
        {
            if (double.IsNaN(bounds[i])) throw Guard.BadElement(name, i, bounds[i], "be a number");
        }

        return [.. bounds];
    }
}
