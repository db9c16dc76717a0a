using OpRisk.Copulas;

namespace OpRisk.Benchmarks.Copulas;

internal static class CopulaInputs
{
    /// <summary>In the order of the models of copulas.R.</summary>
    public static CopulaFamily[] ExtremeValueFamilies => [CopulaFamily.Gumbel, CopulaFamily.Galambos, CopulaFamily.HuslerReiss];

    /// <summary>A column of loss-ALAE in units of $100,000, in which evd's optimiser behaves.</summary>
    public static double[] LossAlae(string name) => [.. Inputs.Column("loss-alae.csv", name).Select(value => value / 1e5)];

    public static double[][] Draw(IMultivariateCopula copula, int rows, Random random)
    {
        double[] values = new double[rows * copula.Dimension];
        copula.Samples(random, values);
        return [.. Enumerable.Range(0, copula.Dimension)
            .Select(j => Enumerable.Range(0, rows).Select(i => values[(i * copula.Dimension) + j]).ToArray())];
    }

    public static double[][] Equicorrelation(int dimension, double rho) =>
        [.. Enumerable.Repeat(rho, dimension)
            .Select((value, i) => Enumerable.Range(0, dimension).Select(j => i == j ? 1 : value).ToArray())];

    /// <summary>Eleven years of months in 56 cells, of which from none to 95% are zero.</summary>
    public static double[][] SparseCells() =>
    [
        .. Draw(new MultivariateStudentTCopula(Equicorrelation(56, 0.3), 6), 132, new Random(1))
            .Select((column, j) => Array.ConvertAll(column, u => u < 0.95 * j / 56 ? 0 : u)),
    ];
}
