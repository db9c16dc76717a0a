using System.Numerics.Tensors;
using OpRisk.Numerics;

namespace OpRisk.Copulas.Kernels;

/// <summary>One coordinate of many points, as x = −ln u and ln x. One thread uses a column at a time.</summary>
internal sealed class CopulaColumn(double[] x, double[] lnX)
{
    private (double Degrees, double[]? Values) scores;

    public double[] X => x;

    public double[] LnX => lnX;

    public int Count => x.Length;

    public Coordinate this[int row] => Coordinate.FromExponent(x[row]);

    public static CopulaColumn OfProbabilities(ReadOnlySpan<double> u)
    {
        double[] x = new double[u.Length], lnX = new double[u.Length];
        TensorPrimitives.Log(u, x);
        TensorPrimitives.Negate<double>(x, x);
        TensorPrimitives.Log<double>(x, lnX);
        return new(x, lnX);
    }

    public static CopulaColumn OfLogs(double[] lnX)
    {
        double[] x = GC.AllocateUninitializedArray<double>(lnX.Length);
        LaneCalls.Exp(lnX, x);
        return new(x, lnX);
    }

    /// <summary>The column with every ln x moved by a step.</summary>
    public CopulaColumn Shifted(double step)
    {
        if (step == 0) return this;
        var shifted =
            new CopulaColumn(GC.AllocateUninitializedArray<double>(Count), GC.AllocateUninitializedArray<double>(Count));
        TensorPrimitives.Multiply(x, Math.Exp(step), shifted.X);
        TensorPrimitives.Add(lnX, step, shifted.LnX);
        return shifted;
    }

    /// <summary>
    /// The quantiles of the points under a distribution. The last set is kept, since a search mostly changes only ρ.
    /// </summary>
    public double[] Scores(StudentT law)
    {
        if (scores.Values is null || scores.Degrees != law.DegreesOfFreedom)
        {
            scores = (law.DegreesOfFreedom, new double[Count]);
            law.QuantilesAtExponents(x, scores.Values);
        }

        return scores.Values;
    }
}
