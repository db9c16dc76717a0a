using System.Numerics.Tensors;
using OpRisk.Copulas;

namespace OpRisk.Benchmarks.Copulas;

/// <summary>The answers compared are the means of the uniforms, which agree only to sampling error.</summary>
internal sealed class CopulaSamplingComparison : IComparison
{
    private const int Rows = 10_000;
    private const int Cells = 56;

    public string Name => "copula-sampling";

    public IEnumerable<ComparisonRow> Run()
    {
        double[][] matrix = CopulaInputs.Equicorrelation(Cells, 0.5);
        yield return Row("Gaussian", new MultivariateGaussianCopula(matrix), "numpy and scipy",
            Peer.Python("scipy", "copulas.py", "draw", [Rows, Cells, 0.5, 0]));
        yield return Row("t", new MultivariateStudentTCopula(matrix, 4.3), "numpy and scipy",
            Peer.Python("scipy", "copulas.py", "draw", [Rows, Cells, 0.5, 4.3]));
        yield return Row("Gumbel", new GumbelCopula(2), "evd `rbvevd`", Peer.R("evd", "copulas.R", "sample", [Rows], [1], [0.5]));
        yield return Row(
            "Galambos", new GalambosCopula(1), "evd `rbvevd`", Peer.R("evd", "copulas.R", "sample", [Rows], [2], [1]));
    }

    private static ComparisonRow Row(string family, IMultivariateCopula copula, string beside, Timed? theirs)
    {
        double[] values = new double[Rows * copula.Dimension];
        var random = new Random();
        Timed ours = Timed.Measure(() =>
        {
            copula.Samples(random, values);
            return [TensorPrimitives.Sum<double>(values) / values.Length];
        });
        string work = $"{family} copula in {copula.Dimension} dimensions, one coordinate drawn";
        return new(work, ours.Per(values.Length), beside, theirs?.Per(values.Length), Target: null, Agreement.Absolute(0.02));
    }
}
