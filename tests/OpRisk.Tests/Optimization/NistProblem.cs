using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using OpRisk.Optimization;
using static System.Numerics.Complex;

namespace OpRisk.Tests.Optimization;

/// <summary>
/// One of NIST's reference problems for nonlinear regression. Models are complex, so that a complex step gives exact slopes.
/// </summary>
internal sealed partial class NistProblem
{
    private static readonly Dictionary<string, Func<Complex[], double[], Complex>> Models = new()
    {
        ["Bennett5"] = (b, x) => b[0] * Power(b[1] + x[0], -1 / b[2]),
        ["BoxBOD"] = Saturation,
        ["Chwirut1"] = Chwirut,
        ["Chwirut2"] = Chwirut,
        ["DanWood"] = (b, x) => b[0] * Power(x[0], b[1]),
        ["ENSO"] = (b, x) => b[0] + Wave(b[1], b[2], 12, x[0]) + Wave(b[4], b[5], b[3], x[0]) + Wave(b[7], b[8], b[6], x[0]),
        ["Eckerle4"] = (b, x) => b[0] / b[1] * Exp(-0.5 * Square((x[0] - b[2]) / b[1])),
        ["Gauss1"] = Peaks,
        ["Gauss2"] = Peaks,
        ["Gauss3"] = Peaks,
        ["Hahn1"] = Rational,
        ["Kirby2"] = Rational,
        ["Lanczos1"] = Decays,
        ["Lanczos2"] = Decays,
        ["Lanczos3"] = Decays,
        ["MGH09"] = (b, x) => b[0] * x[0] * (x[0] + b[1]) / ((x[0] * (x[0] + b[2])) + b[3]),
        ["MGH10"] = (b, x) => b[0] * Exp(b[1] / (x[0] + b[2])),
        ["MGH17"] = (b, x) => b[0] + (b[1] * Exp(-x[0] * b[3])) + (b[2] * Exp(-x[0] * b[4])),
        ["Misra1a"] = Saturation,
        ["Misra1b"] = (b, x) => b[0] * (1 - (1 / Square(1 + (b[1] * x[0] / 2)))),
        ["Misra1c"] = (b, x) => b[0] * (1 - Power(1 + (2 * b[1] * x[0]), -0.5)),
        ["Misra1d"] = (b, x) => b[0] * b[1] * x[0] / (1 + (b[1] * x[0])),
        ["Nelson"] = (b, x) => b[0] - (b[1] * x[0] * Exp(-b[2] * x[1])),
        ["Rat42"] = (b, x) => b[0] / (1 + Exp(b[1] - (b[2] * x[0]))),
        ["Rat43"] = (b, x) => b[0] / Power(1 + Exp(b[1] - (b[2] * x[0])), 1 / b[3]),
        ["Roszman1"] = (b, x) => b[0] - (b[1] * x[0]) - (ArcTangent(b[2] / (x[0] - b[3])) / Math.PI),
        ["Thurber"] = Rational,
    };

    private readonly double[][] predictors;
    private readonly double[] responses;

    private NistProblem(string name)
    {
        Name = name;
        string[] lines = File.ReadAllLines(TestData.SharedPath($"data/nist-strd/{name}.dat"));
        double[][] table = [.. lines.Where(line => ParameterLine().IsMatch(line)).Select(line => Numbers(line.Split('=')[1]))];
        Starts = [[.. table.Select(row => row[0])], [.. table.Select(row => row[1])]];
        Certified = [.. table.Select(row => row[2])];
        int header = Array.FindLastIndex(lines, line => line.StartsWith("Data:", StringComparison.Ordinal));
        double[][] data = [.. lines.Skip(header + 1).Select(Numbers).Where(row => row.Length > 0)];
        responses = [.. data.Select(row => name == "Nelson" ? Math.Log(row[0]) : row[0])];
        predictors = [.. data.Select(row => row[1..])];
    }

    public string Name { get; }

    public double[][] Starts { get; }

    public double[] Certified { get; }

    public static IEnumerable<NistProblem> All() => Models.Keys.Select(name => new NistProblem(name));

    public LeastSquaresProblem Problem(bool exactJacobian) =>
        new(responses.Length, Residuals) { Jacobian = exactJacobian ? Jacobian : null };

    /// <summary>The number of correct digits in the worst parameter.</summary>
    public double Digits(IReadOnlyList<double> found) =>
        found.Zip(Certified, (ours, right) => -Math.Log10(Math.Abs((ours - right) / right))).Min();

    [GeneratedRegex(@"^\s*b\d+\s*=")]
    private static partial Regex ParameterLine();

    private static double[] Numbers(string line) =>
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(text => double.Parse(text, CultureInfo.InvariantCulture))];

    private static Complex Square(Complex z) => z * z;

    private static Complex Power(Complex z, Complex exponent) => z.Real > 0 ? Exp(exponent * Log(z)) : NaN;

    // The library's arctangent loses a tiny imaginary part.
    private static Complex ArcTangent(Complex z) => new(Math.Atan(z.Real), z.Imaginary / (1 + (z.Real * z.Real)));

    private static Complex Wave(Complex a, Complex b, Complex period, double x) =>
        (a * Cos(Math.Tau * x / period)) + (b * Sin(Math.Tau * x / period));

    private static Complex Saturation(Complex[] b, double[] x) => b[0] * (1 - Exp(-b[1] * x[0]));

    private static Complex Chwirut(Complex[] b, double[] x) => Exp(-b[0] * x[0]) / (b[1] + (b[2] * x[0]));

    private static Complex Decays(Complex[] b, double[] x) =>
        (b[0] * Exp(-b[1] * x[0])) + (b[2] * Exp(-b[3] * x[0])) + (b[4] * Exp(-b[5] * x[0]));

    private static Complex Peaks(Complex[] b, double[] x) =>
        (b[0] * Exp(-b[1] * x[0])) + (b[2] * Exp(-Square((x[0] - b[3]) / b[4]))) + (b[5] * Exp(-Square((x[0] - b[6]) / b[7])));

    private static Complex Rational(Complex[] b, double[] x)
    {
        Complex above = b[0], below = 1;
        int degree = b.Length / 2;
        for (int k = 1; k <= degree; k++)
            (above, below) = (above + (b[k] * Math.Pow(x[0], k)), below + (b[degree + k] * Math.Pow(x[0], k)));
        return above / below;
    }

    private void Residuals(ReadOnlySpan<double> parameters, Span<double> residuals)
    {
        Complex[] b = [.. parameters];
        for (int i = 0; i < responses.Length; i++) residuals[i] = Models[Name](b, predictors[i]).Real - responses[i];
    }

    private void Jacobian(ReadOnlySpan<double> parameters, Span<double> jacobian)
    {
        for (int j = 0; j < parameters.Length; j++)
        {
            Complex[] b = [.. parameters];
            double step = 1e-20 * Math.Max(Math.Abs(parameters[j]), 1e-100);
            b[j] += new Complex(0, step);
            for (int i = 0; i < responses.Length; i++)
                jacobian[(j * responses.Length) + i] = Models[Name](b, predictors[i]).Imaginary / step;
        }
    }
}
