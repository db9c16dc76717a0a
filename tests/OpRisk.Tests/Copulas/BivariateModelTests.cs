using System.Text.Json.Nodes;
using OpRisk.Copulas;
using OpRisk.Distributions;

namespace OpRisk.Tests.Copulas;

public class BivariateModelTests
{
    private readonly JsonNode thesis = Cases.Reference["thesis"]!;

    [Fact]
    public void Table_8_4_is_corrected_and_its_misprint_explains_the_printed_figures()
    {
        BivariateModel model = Thesis("comonotonic");
        JsonNode table = thesis["table84"]!;
        Close(Quantiles(model, 0.99), table.Numbers("recomputed"), 1e-9);
        model.ComonotonicValueAtRisk(0.99).Should().BeRelativelyClose(table.Numbers("recomputed")[2], 1e-9);
        Close(Misprinted(model, 0.99), table.Numbers("byPrintedFormula"), 1e-9);
        Close(Misprinted(model, 0.99), table.Numbers("printed"), 1e-7);
    }

    [Fact]
    public void Table_8_5_is_corrected()
    {
        double[] printed = thesis["table84"]!.Numbers("printed");
        foreach (JsonNode entry in thesis["table85"]!.Entries())
        {
            BivariateModel model = Thesis(entry["family"]!.ToString());
            var c = (ExtremeValueCopula)model.Copula;
            double[] ours = [c.Pickands(0.5), c.UpperTailDependence, c.CumulativeDistribution(0.99, 0.99),
                c.JointSurvival(0.99, 0.99), c.ConditionalExceedance(0.99)];
            Close(ours, entry.Numbers("recomputed"), 1e-9);
            c.KendallTau.Should().BeRelativelyClose(entry.Number("tau"), 1e-9);
            // The printed joint survival is 1 − u − v + C(γ, γ), with u and v taken at the misprinted VaRs.
            (model.First.Survival(printed[0]) + model.Second.Survival(printed[1]) - 1 + ours[2])
                .Should().BeRelativelyClose(entry.Number("survivalWithMarginsAtPrintedVaR"), 1e-9);
        }
    }

    [Fact]
    public void Table_8_6_is_reproduced_beside_the_true_figure()
    {
        foreach ((JsonNode entry, JsonNode truth) in thesis["table86"]!.Entries()
            .Zip(Cases.Reference["quantileOfSum"]!.Entries("against99")))
        {
            BivariateModel model = Thesis(entry["family"]!.ToString());
            ThesisComparison result = model.ReproduceThesisFigure(0.99);
            double printed = entry.Numbers("printed")[2];
            result.ReducedLevel.Should().BeRelativelyClose(entry.Number("level"), 1e-12);
            result.FigureNotForCapital.Should().BeRelativelyClose(entry.Numbers("recomputed")[2], 1e-9);
            Close(Quantiles(model, result.ReducedLevel), entry.Numbers("recomputed"), 1e-9);
            Close(Misprinted(model, Math.Round(result.ReducedLevel, 5)), entry.Numbers("byPrintedFormula"), 1e-9);
            Close(Misprinted(model, Math.Round(result.ReducedLevel, 5)), entry.Numbers("printed"), 1e-6);
            (1 - (printed / thesis["table84"]!.Numbers("printed")[2]))
                .Should().BeRelativelyClose(entry.Number("printedSaving"), 1e-9);

            result.ValueAtRisk.Should().BeRelativelyClose(truth.Number("trueQuantile"), 1e-9);
            (1 - (printed / result.ValueAtRisk)).Should().BeRelativelyClose(truth.Number("printedUnderstatesBy"), 1e-8);
            (1 - (result.FigureNotForCapital / result.ValueAtRisk))
                .Should().BeRelativelyClose(truth.Number("recomputedUnderstatesBy"), 1e-8);
            (1 - (result.ValueAtRisk / result.ComonotonicValueAtRisk)).Should().BeRelativelyClose(
                truth.Number("trueSaving"), 1e-7);
            model.SurvivalOfSum(printed).Should().BeRelativelyClose(truth.Number("exceedanceOfPrinted"), 1e-8);
            double[] bounds = truth.Numbers("exceedanceBoundsFromRectangles");
            model.SurvivalOfSum(truth.Number("trueQuantile")).Should().BeInRange(bounds[0], bounds[1])
                .And.BeApproximately(truth.Number("simulatedExceedanceOfTrue"), 3 * Math.Sqrt(0.01 / truth.Number("draws")));
            result.ExceedanceProbability.Should().BeGreaterThan(truth.Number("exceedanceOfPrinted"));
            result.Warnings.Codes().Should().Equal(WarningCodes.NotCapital);
        }
    }

    [Theory]
    [InlineData("comonotonic")]
    [InlineData("independence")]
    [InlineData("gumbel")]
    [InlineData("galambos")]
    public void Quantiles_of_the_sum_match(string family)
    {
        foreach (JsonNode entry in Cases.Reference["quantileOfSum"]!.Entries())
            Thesis(family).ValueAtRiskOfSum(entry.Number("level")).Should().BeRelativelyClose(entry.Number(family), 1e-9);
    }

    [Theory]
    [InlineData(0.5, 0.999, 1)]
    [InlineData(-0.9, 0.01, 1)]
    [InlineData(0.999999, 0.99, 1e200)]
    [InlineData(-0.9999, 0.9, 1e-200)]
    [InlineData(0, 1 - 1e-12, 1)]
    public void Normals_under_a_Gaussian_copula_add_to_a_normal(double rho, double level, double unit)
    {
        var model = new BivariateModel(
            new NormalDistribution(5 * unit, unit), new NormalDistribution(20 * unit, 2 * unit), new GaussianCopula(rho));
        double expected = new NormalDistribution(25, Math.Sqrt(5 + (4 * rho))).InverseCumulativeDistribution(level);
        model.ValueAtRiskOfSum(level).Should().BeRelativelyClose(unit * expected, 1e-9);
    }

    [Theory]
    [InlineData(1.5)]
    [InlineData(4)]
    [InlineData(30)]
    public void Sums_of_exponentials_have_their_closed_forms(double total)
    {
        var exponential = new GpdDistribution(0, 1, 0);
        double Tail(BivariateCopula copula) => new BivariateModel(exponential, exponential, copula).SurvivalOfSum(total);
        Tail(new IndependenceCopula()).Should().BeRelativelyClose((1 + total) * Math.Exp(-total), 1e-10);
        Tail(new ComonotonicCopula()).Should().BeRelativelyClose(Math.Exp(-total / 2), 1e-10);
        Tail(new GumbelCopula(1e6)).Should().BeRelativelyClose(Math.Exp(-total / 2), 1e-9);
        // U(1 − U) < e^−total.
        Tail(new CountermonotonicCopula()).Should().BeApproximately(
            4 * Math.Exp(-total) / (1 + Math.Sqrt(1 - (4 * Math.Exp(-total)))), 1e-6 * Math.Exp(-total));
    }

    [Fact]
    public void A_model_with_atoms_agrees_with_its_own_simulation()
    {
        (double[] x, double[] y) = Cases.Data(Cases.Danish);
        BivariateModel model = new ThresholdMaximumLikelihood(7, 9).Fit(CopulaFamily.Clayton, x, y).Joint!;
        var random = new Random(2);
        double level = model.ValueAtRiskOfSum(0.8);
        Enumerable.Range(0, 100_000).Select(_ => model.Sample(random)).Average(pair => pair.X + pair.Y > level ? 1 : 0)
            .Should().BeApproximately(0.2, 0.005);
        (model.CumulativeDistribution(8, 10) - model.JointSurvival(8, 10))
            .Should().BeApproximately(1 - model.First.Survival(8) - model.Second.Survival(10), 1e-14);
    }

    private static void Close(double[] actual, double[] expected, double tolerance) =>
        actual.Should().Equal(expected, (a, e) => Math.Abs(a - e) <= tolerance * Math.Abs(e));

    private static double[] BothAndTotal(BivariateModel model, Func<GevDistribution, double> figure)
    {
        double first = figure((GevDistribution)model.First), second = figure((GevDistribution)model.Second);
        return [first, second, first + second];
    }

    private static double[] Quantiles(BivariateModel model, double level) =>
        BothAndTotal(model, law => law.InverseCumulativeDistribution(level));

    /// <summary>The thesis' equation (6.19), with the shape rounded to three decimals as it was there.</summary>
    private static double[] Misprinted(BivariateModel model, double level) =>
        BothAndTotal(model, law =>
            law.Location + (law.Scale * Math.Pow(-Math.Log(level), -Math.Round(law.Shape, 3)) / Math.Round(law.Shape, 3)) - 1);

    private BivariateModel Thesis(string family)
    {
        JsonNode data = thesis["data"]!;
        GevDistribution Margin(string name) => new(data.Numbers(name)[0], data.Numbers(name)[1], data.Numbers(name)[2]);
        return new(Margin("FLT"), Margin("DNN"), Cases.Copula(family, data["theta"]![family]?.GetValue<double>() ?? 0));
    }
}
