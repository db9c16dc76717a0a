using System.Numerics.Tensors;

namespace OpRisk.Numerics;

/// <summary>
/// The first four moments of a finite sample, with divisor n. They neither overflow nor cancel, whatever its unit and offset.
/// </summary>
/// <param name="Mean">The mean.</param>
/// <param name="Deviation">√m₂.</param>
/// <param name="Skewness">m₃/m₂^(3/2); 0 for a constant sample.</param>
/// <param name="Kurtosis">m₄/m₂²; 0 for a constant sample.</param>
internal readonly record struct CentralMoments(double Mean, double Deviation, double Skewness, double Kurtosis)
{
    private const int BlockLength = 256;

    public static CentralMoments Of(ReadOnlySpan<double> sample)
    {
        if (!sample.ContainsAnyExcept(sample[0])) return new(sample[0], 0, 0, 0);
        // A power of two rescales exactly.
        double unit = Math.ScaleB(1, Math.Clamp(Math.ILogB(TensorPrimitives.MaxMagnitude(sample)), -1000, 1000));
        double mean = Powers(sample, unit, centre: 0).First;
        (double shift, double second, double third, double fourth) = Powers(sample, unit, mean);

        // The shift is what rounding the mean lost; it matters when the values differ only in their last digits.
        double m2 = second - (shift * shift), m3 = third - (shift * ((3 * m2) + (shift * shift)));
        double m4 = fourth - (shift * ((4 * m3) + (shift * ((6 * m2) + (shift * shift)))));
        return new((mean + shift) * unit, Math.Sqrt(m2) * unit, m3 / (m2 * Math.Sqrt(m2)), m4 / (m2 * m2));
    }

    /// <summary>The standard deviation with divisor n − 1.</summary>
    public double SampleDeviation(int count) => Deviation * Math.Sqrt(count / (count - 1.0));

    /// <summary>The means of the first four powers of x/unit − centre.</summary>
    private static (double First, double Second, double Third, double Fourth) Powers(
        ReadOnlySpan<double> sample, double unit, double centre)
    {
        Span<double> gapSpace = stackalloc double[BlockLength], squareSpace = stackalloc double[BlockLength];
        CompensatedSum first = default, second = default, third = default, fourth = default;
        for (ReadOnlySpan<double> rest = sample; !rest.IsEmpty; rest = rest[Math.Min(BlockLength, rest.Length)..])
        {
            Span<double> gaps = gapSpace[..Math.Min(BlockLength, rest.Length)], squares = squareSpace[..gaps.Length];
            TensorPrimitives.Multiply(rest[..gaps.Length], 1 / unit, gaps);
            TensorPrimitives.Subtract(gaps, centre, gaps);
            TensorPrimitives.Multiply<double>(gaps, gaps, squares);
            first.Add(TensorPrimitives.Sum<double>(gaps));
            second.Add(TensorPrimitives.Sum<double>(squares));
            third.Add(TensorPrimitives.Dot<double>(squares, gaps));
            fourth.Add(TensorPrimitives.SumOfSquares<double>(squares));
        }

        int n = sample.Length;
        return (first.Value / n, second.Value / n, third.Value / n, fourth.Value / n);
    }
}
