using System.Numerics;
using OpRisk.Capital;
using OpRisk.CharacteristicFunctions;
using OpRisk.Distributions;
using OpRisk.Extremes;
using OpRisk.Reporting.Drawing;
using OpRisk.Statistics;
using OxyPlot;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Plots;

/// <summary>A model's P(X &gt; x), which holds from its threshold if it has one.</summary>
internal sealed record SurvivalCurve(string Name, Func<double, double> At, double? Threshold = null)
{
    // An averaged tail is drawn to a loss this much rarer than the largest, the distance over which heaviness is
    // defined.
    private const double Extrapolation = 100;

    public SeverityBand? Band { get; init; }

    public PeerCandidate? Peers { get; init; }

    /// <summary>The number of losses that were recorded, if the sample also has some that higher thresholds hid.</summary>
    public int? Recorded { get; init; }

    /// <summary>A point beyond the losses that the axes must reach, if there is one.</summary>
    public DataPoint? Reach { get; init; }

    public static SurvivalCurve Of(IDistribution model) => new(FitPlots.NameOf(model), model.Survival);

    public static SurvivalCurve Of(SeverityFit fit)
    {
        if (fit.Averaging is not { } averaging) return fit.Tail is { } tail ? Of(tail.Fit) : Of(fit.Model);
        double share = 1 / (Extrapolation * fit.SampleSize);
        return new($"Averaged, heaviness {Number(averaging.Heaviness, 3)}", fit.Model.Survival)
        {
            Band = averaging.Band,
            Peers = averaging.Peers,
            Recorded = fit.SampleSize,
            Reach = new(fit.Model.InverseSurvival(share), share),
        };
    }

    public static SurvivalCurve Of(GpdFit tail) =>
        new(
            $"GPD tail, shape {Number(tail.Model.Shape, 3)}",
            x => tail.ExceedanceProbability * tail.Model.Survival(x),
            tail.Threshold);

    public static SurvivalCurve Of(TailIndex tail) =>
        new($"Pareto tail, shape {Number(tail.Gamma, 3)}", tail.Survival, tail.Threshold);
}

/// <summary>Charts that hold a sample beside a fitted distribution.</summary>
internal static class FitPlots
{
    private const int CurvePoints = 150;
    public const int MostQuantiles = 1000;

    /// <summary>The start of a model's description, before its parameters.</summary>
    public static string NameOf(object model) => model switch
    {
        SplicedDistribution => "Spliced",
        PiecewiseParetoDistribution => "Model",
        TruncatedDistribution truncated => $"{NameOf(truncated.Parent)}, truncated",
        _ => $"{model}" is var text && text != model.GetType().ToString()
            && text.Split('(', '{')[0].Trim() is { Length: > 0 } name ? name : model.GetType().Name,
    };

    /// <summary>Names for a legend, numbered where two would be the same.</summary>
    public static (string Name, T Model)[] Named<T>(T[] models)
        where T : class =>
    [
        .. models.Select((model, i) =>
            (models.Count(other => NameOf(other) == NameOf(model)) > 1 ? Invariant($"{NameOf(model)} {i + 1}") : NameOf(model),
                model)),
    ];

    public static Chart Quantiles(ReadOnlySpan<double> losses, IDistribution law, ChartOptions options) =>
        Quantiles(losses, law, "QQ plot", Count(losses.Length, "loss"), options);

    public static Chart Quantiles(ReadOnlySpan<double> losses, GpdFit tail, ChartOptions options)
    {
        double[] above = Array.FindAll(losses.ToArray(), loss => loss > tail.Threshold);
        return above.Length > 0
            ? Quantiles(
                above,
                tail.Model,
                "QQ plot of the tail",
                $"{Count(above.Length, "loss")} above {Number(tail.Threshold)}",
                options)
            : throw new ArgumentException(
                Invariant($"losses has no value above the fit's threshold, {tail.Threshold}."), nameof(losses));
    }

    public static Chart Survival(ReadOnlySpan<double> losses, SurvivalCurve? model, ChartOptions options)
    {
        double[] positive = Array.FindAll(losses.ToArray(), loss => loss > 0);
        if (positive.Length == 0)
            throw new ArgumentException("losses has no positive value for a logarithmic axis.", nameof(losses));
        Array.Sort(positive);

        // Equal losses are one point, at the share that reaches their amount.
        int n = losses.Length;
        DataPoint[] points =
        [
            .. Enumerable.Range(0, positive.Length).Where(i => i == 0 || positive[i] > positive[i - 1]).Select(
                i => new DataPoint(positive[i], (positive.Length - i) / (double)n)),
        ];
        double from = Math.Max(model?.Threshold ?? 0, positive[0]);
        double to = Math.Min(Math.Max(1.5 * Math.Max(positive[^1], from), model?.Reach?.X ?? 0), double.MaxValue);
        string note = (model?.Recorded is { } recorded && recorded < n ? $"{Count(recorded)} recorded, standing for " : "")
            + Count(n, "loss")
            + (n > positive.Length ? $", of which {Count(n - positive.Length)} are not positive and lie off the axis" : "");
        IEnumerable<double> amounts = Scale.Between(from, to, CurvePoints, logarithmic: true);
        return Figure.Draw(options, "Survival function", note, new(options.Amount("Loss"), Spacing.Logarithmic), new Panel(
            new("Share at or above", Spacing.Logarithmic) { Reach = [model?.Reach?.Y ?? 0.5 / n] },
            model?.Band is { } band ? Shade(band, amounts) : null,
            model?.Threshold is > 0 and double threshold ? TailPlots.ThresholdRule(threshold) : null,
            new Dots(model is null ? null : "Losses", Ink.Dots(points.Length), points),
            model?.Peers is { } peers && peers.Threshold < to ? PeersLine(peers, to) : null,
            model is null ? null : new Line(model.Name, Ink.Models[0], [.. amounts.Select(x => new DataPoint(x, model.At(x)))])
            {
                Clipped = true,
            }));
    }

    private static Line PeersLine(PeerCandidate peers, double to)
    {
        IEnumerable<double> amounts = Scale.Between(peers.Threshold, to, CurvePoints, logarithmic: true);
        DataPoint[] points = [.. amounts.Select(x => new DataPoint(x, peers.Model.Survival(x)))];
        return new($"Peers, weight {Share(peers.Share)}", Ink.Models[1], points) { Clipped = true };
    }

    public static Chart CharacteristicFunction(Ecf ecf, (string Name, ICharacteristicFunction Law)[] laws, ChartOptions options)
    {
        IReadOnlyList<double> grid = ecf.Grid.Points;
        double[] fine =
        [
            .. Scale.Between(grid.Min(), grid.Max(), CurvePoints, logarithmic: false)
                .Concat(grid.Count <= CurvePoints ? grid : []).Order(),
        ];
        Complex[][] curves = [.. laws.Select(law => Array.ConvertAll(fine, law.Law.CharacteristicFunction))];
        string t = string.IsNullOrWhiteSpace(options.Unit) ? "t" : $"t (per {PlainText.Visible(options.Unit, 40)})";
        return Figure.Draw(
            options,
            "Characteristic function",
            $"{Count(ecf.SampleSize, "observation")}, at {Count(grid.Count, "point")}",
            new(t, Spacing.Linear),
            Part("Real part", value => value.Real),
            Part("Imaginary", value => value.Imaginary));

        Panel Part(string title, Func<Complex, double> part) => new(
            new(title, Spacing.Linear),
            [
                new Dots(
                    "Sample",
                    grid.Count <= 60 ? Ink.Data with { Size = 2.6 } : Ink.Data,
                    [.. grid.Zip(ecf.Values, (at, value) => new DataPoint(at, part(value)))]),
                .. laws.Select((law, i) =>
                    new Line(law.Name, Ink.Models[i], [.. fine.Zip(curves[i], (at, value) => new DataPoint(at, part(value)))])),
            ]);
    }

    private static Band Shade(SeverityBand band, IEnumerable<double> amounts) => new(
        $"{Level(band.Confidence)} band",
        [
            .. from x in amounts
               let shares = new ConfidenceInterval(band.Lower.Survival(x), band.Upper.Survival(x), band.Confidence)
               select (x, (ConfidenceInterval?)shares),
        ])
    {
        Clipped = true,
    };

    private static Chart Quantiles(
        ReadOnlySpan<double> losses, IDistribution law, string title, string note, ChartOptions options)
    {
        DataPoint[] all =
        [
            .. ProbabilityPlot.Quantiles(losses, law, MostQuantiles).Select(point => new DataPoint(point.Model, point.Empirical)),
        ];
        if (all.Length < losses.Length) note += $"; {Count(all.Length)} are drawn, with all of the most extreme";

        // A distribution may reach below zero, or far below the least loss; that must not cost the tail its logarithmic
        // axes.
        bool logarithmic = Scale.SuitsLogarithm(all[0].Y, Math.Max(all[^1].X, all[^1].Y)) && all[all.Length / 2].X > 0;
        DataPoint[] points = Array.FindAll(all, point => double.IsFinite(point.X) && (!logarithmic || point.X > 0));
        if (points.Length < all.Length)
            note +=
                $"; {Count(all.Length - points.Length)} of the model's quantiles are infinite or not positive, "
                + "and lie off the axis";
        double least = Math.Min(all[0].Y, points.FirstOrDefault(new DataPoint(all[0].Y, 0)).X),
            most = Math.Max(all[^1].Y, points.LastOrDefault(new DataPoint(all[^1].Y, 0)).X);
        Spacing spacing = logarithmic ? Spacing.Logarithmic : Spacing.Linear;
        return Figure.Draw(options, title, note, new(options.Amount($"{NameOf(law)} quantile"), spacing), new Panel(
            new(options.Amount("Loss"), spacing),
            new Dots("Losses", Ink.Dots(points.Length), points),
            new Line("Perfect fit", Ink.Models[0] with { Size = 1.4 }, [new(least, least), new(most, most)])));
    }
}
