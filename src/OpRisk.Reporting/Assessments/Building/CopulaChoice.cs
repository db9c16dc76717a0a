using OpRisk.Copulas;

namespace OpRisk.Reporting.Assessments;

/// <summary>A family to fit, or a copula for any number of cells; with neither, the best fit.</summary>
internal sealed record CopulaChoice(MultivariateCopulaFamily? Family = null, Func<int, IMultivariateCopula>? Given = null)
{
    private const string Forms =
        "fitted (the best by AIC); gumbel, galambos, nested, gaussian or t to fit that family; "
        + "or gumbel:THETA, galambos:THETA, gaussian:RHO or t:RHO:NU";

    private const string Schema = """
        {
          "anyOf": [
            { "enum": ["fitted", "gumbel", "galambos", "nested", "gaussian", "t"] },
            { "type": "string", "pattern": "^((gumbel|galambos|gaussian):[^:]+|t:[^:]+:[^:]+)$" }
          ]
        }
        """;

    public static ValueKind<CopulaChoice?> Kind { get; } = Kinds.Worded(
        "SPEC", Forms, text => Parse(text) is { } choice ? choice with { Text = text } : null, choice => choice!.Text, Schema);

    private string Text { get; init; } = "";

    private static CopulaChoice? Parse(string text)
    {
        string[] parts = text.ToLowerInvariant().Split(':');
        return (parts[0], parts[1..].Select(Kinds.ToNumber).ToArray()) switch
        {
            ("fitted", []) => new(),
            ("gumbel", []) => new(MultivariateCopulaFamily.Gumbel),
            ("galambos", []) => new(MultivariateCopulaFamily.Galambos),
            ("nested", []) => new(MultivariateCopulaFamily.NestedGumbel),
            ("gaussian", []) => new(MultivariateCopulaFamily.Gaussian),
            ("t", []) => new(MultivariateCopulaFamily.StudentT),
            ("gumbel", [{ } theta]) => new(Given: cells => new MultivariateGumbelCopula(cells, theta)),
            ("galambos", [{ } theta]) => new(Given: cells => new MultivariateGalambosCopula(cells, theta)),
            ("gaussian", [{ } rho]) => new(Given: cells => new MultivariateGaussianCopula(Equicorrelation(cells, rho))),
            ("t", [{ } rho, { } nu]) => new(Given: cells => new MultivariateStudentTCopula(Equicorrelation(cells, rho), nu)),
            _ => null,
        };
    }

    private static double[][] Equicorrelation(int dimension, double rho)
    {
        int[] cells = [.. Enumerable.Range(0, dimension)];
        return Array.ConvertAll(cells, row => Array.ConvertAll(cells, column => row == column ? 1 : rho));
    }
}
