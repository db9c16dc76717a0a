using System.Globalization;
using System.Text.Json.Nodes;
using OpRisk.Copulas;
using OpRisk.Distributions;
using OpRisk.Numerics;

namespace OpRisk.Tests.Copulas;

/// <summary>The reference file, its data sets, and simulated samples.</summary>
internal static class Cases
{
    public const string LossAlae = "lossAlae";
    public const string Uncapped = "lossAlaeUncapped";
    public const string Danish = "danishMonthlyMaxima";

    /// <summary>Parsed afresh each time, since a tree of nodes builds itself lazily and cannot be shared by threads.</summary>
    public static JsonNode Reference => TestData.Reference("dependence.json");

    public static IEnumerable<JsonNode> Entries(this JsonNode node, string name = "cases")
    {
        node[name]!.AsArray().Should().NotBeEmpty();
        return node[name]!.AsArray()!;
    }

    /// <summary>A number that may be written as text.</summary>
    public static double Parsed(this JsonNode node, string name) =>
        double.Parse(node[name]!.ToString(), CultureInfo.InvariantCulture);

    public static CopulaFamily Family(this JsonNode node) => Family(node["family"]!.ToString());

    public static CopulaFamily Family(string name) =>
        name == "t"
            ? CopulaFamily.StudentT
            : CopulaFamily.All.Single(family => family.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public static BivariateCopula Copula(this JsonNode node) =>
        Copula(
            node["family"]!.ToString(), node.Number(node["rho"] is null ? "theta" : "rho"), node["nu"]?.GetValue<double>() ?? 0);

    public static BivariateCopula Copula(string family, double parameter, double degrees = 4) => family switch
    {
        "gumbel" => new GumbelCopula(parameter),
        "galambos" => new GalambosCopula(parameter),
        "husler-reiss" => new HuslerReissCopula(parameter),
        "clayton" => new ClaytonCopula(parameter),
        "frank" => new FrankCopula(parameter),
        "gaussian" => new GaussianCopula(parameter),
        "t" => new StudentTCopula(parameter, degrees),
        "independence" => new IndependenceCopula(),
        "comonotonic" => new ComonotonicCopula(),
        "countermonotonic" => new CountermonotonicCopula(),
        _ => throw new ArgumentException($"No family is called {family}."),
    };

    public static (double[] X, double[] Y) Data(string name)
    {
        if (name == Danish)
        {
            var months = TestData.Dates("danish-fire.csv").Index().GroupBy(
                row => (row.Item.Year, row.Item.Month), row => row.Index)
                .ToArray();
            double[] Maxima(double[] values) => [.. months.Select(rows => rows.Max(row => values[row]))];
            return (Maxima(TestData.Column("danish-fire.csv", "building")),
                Maxima(TestData.Column("danish-fire.csv", "contents")));
        }

        double[] capped = TestData.Column("loss-alae.csv", "capped");
        double[] Kept(string column) =>
            [.. TestData.Column("loss-alae.csv", column).Where((_, i) => name == LossAlae || capped[i] == 0).Select(v => v / 1e5)];
        return (Kept("loss"), Kept("alae"));
    }

    public static double[][] Columns(IMultivariateCopula copula, int count, int seed)
    {
        int d = copula.Dimension;
        double[] rows = new double[count * d];
        copula.Samples(new RandomStream(seed, 0), rows);
        return [.. Enumerable.Range(0, d).Select(j => Enumerable.Range(0, count).Select(i => rows[(i * d) + j]).ToArray())];
    }

    /// <summary>Pairs with the same margin twice; by default a GEV with ξ = 0.3.</summary>
    public static (double[] X, double[] Y) Simulate(BivariateCopula copula, int count, int seed, IDistribution? margin = null)
    {
        margin ??= new GevDistribution(10, 2, 0.3);
        double[][] columns =
            [.. Columns(copula, count, seed).Select(column => Array.ConvertAll(column, margin.InverseCumulativeDistribution))];
        return (columns[0], columns[1]);
    }

    public static double[][] Equicorrelation(int dimension, double rho) =>
        [.. Enumerable.Range(0, dimension).Select(i => Enumerable.Range(0, dimension).Select(j => i == j ? 1 : rho).ToArray())];

    public static IEnumerable<string> Codes(this IEnumerable<ModelWarning> warnings) => warnings.Select(warning => warning.Code);
}
