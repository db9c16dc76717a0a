using System.Numerics.Tensors;
using OpRisk.Numerics;

namespace OpRisk.Optimization;

/// <summary>
/// When a least-squares search has converged: both |Δθ| &lt; η(|θ| + τ) and |ΔSSE| &lt; η(SSE + τ). Δθ is the full Gauss-Newton
/// step, so a step that is short only because it was damped does not end the search.
/// </summary>
public sealed record StoppingRule
{
    /// <summary>The default: η = τ = 1e-10, for each parameter.</summary>
    public static StoppingRule Tight { get; } = new();

    /// <summary>The rule of Furtado and Alvarenga (2008): η = 1e-5 and τ = 1e-3, on the norm of the parameters.</summary>
    public static StoppingRule Paper { get; } =
        new() { Tolerance = 1e-5, Offset = 1e-3, EachParameter = false, MaxIterations = 32_000 };

    /// <summary>η, the relative change that counts as none; from 0 to 1.</summary>
    public double Tolerance { get; init => field = Guard.InRange(value, 0, 1, nameof(Tolerance)); } = 1e-10;

    /// <summary>τ, the size below which changes are judged absolutely; not negative.</summary>
    public double Offset { get; init => field = Guard.NonNegative(value, nameof(Offset)); } = 1e-10;

    /// <summary>
    /// Whether each parameter must pass. If not, their norm must, which lets a large parameter mask a small one.
    /// </summary>
    public bool EachParameter { get; init; } = true;

    /// <summary>The most steps to take, from 1 to 1 million; 5,000 by default.</summary>
    public int MaxIterations { get; init => field = Guard.InRange(value, 1, 1_000_000, nameof(MaxIterations)); } = 5000;

    internal bool IsSmall(double change, double value) => Math.Abs(change) < Tolerance * (Math.Abs(value) + Offset);

    internal bool IsSmall(ReadOnlySpan<double> step, ReadOnlySpan<double> point)
    {
        if (!EachParameter) return IsSmall(TensorPrimitives.Norm(step), TensorPrimitives.Norm(point));
        for (int j = 0; j < step.Length; j++)
        {
            if (step[j] != 0 && !IsSmall(step[j], point[j])) return false;
        }

        return true;
    }
}
