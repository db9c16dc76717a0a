using OpRisk.Extremes;
using OpRisk.Reporting.Drawing;
using OxyPlot;
using static OpRisk.Reporting.NumberText;

namespace OpRisk.Reporting.Plots;

/// <summary>An extreme-value fit's return levels against their periods.</summary>
internal static class ReturnLevelPlots
{
    private const int CurvePoints = 30;

    /// <summary>The curve runs to this many times the length of the record.</summary>
    private const double Extrapolation = 10;

    public static Chart OfTail(ReadOnlySpan<double> losses, GpdFit tail, double observedYears, ChartOptions options)
    {
        double[] above = Array.FindAll(losses.ToArray(), loss => loss > tail.Threshold);
        if (above.Length != tail.SampleSize)
        {
            throw new ArgumentException(
                Invariant($"losses has {above.Length} values above the threshold, but the fit rests on {tail.SampleSize}. ")
                + "For a fit to clusters, pass their maxima.",
                nameof(losses));
        }

        Require.InRange(observedYears, 1e-6, 1e9, nameof(observedYears));
        string counted = Count(above.Length, tail.Exceedances > tail.SampleSize ? "cluster" : "loss");
        return Draw(
            above, observedYears, $"{counted} above {Number(tail.Threshold)} in {Number(observedYears)} years", options,
            years => (tail.ReturnLevelInYears(years, observedYears), tail.ReturnLevelInYearsInterval(years, observedYears)));
    }

    public static Chart OfMaxima(ReadOnlySpan<double> maxima, GevFit fit, double blocksPerYear, ChartOptions options)
    {
        Require.Length(maxima.Length, fit.SampleSize, nameof(maxima), "block of the fit");
        double observedYears = maxima.Length / Require.InRange(blocksPerYear, 0.01, 366, nameof(blocksPerYear));
        return Draw(
            maxima.ToArray(), observedYears, $"The maxima of {Count(maxima.Length, "block")}", options,
            years => (fit.ReturnLevel(years * blocksPerYear), fit.ReturnLevelInterval(years * blocksPerYear)));
    }

    private static Chart Draw(
        double[] values, double observedYears, string note, ChartOptions options,
        Func<double, (double Level, ConfidenceInterval? Interval)> atPeriod)
    {
        // Weibull's plotting position: the kth largest of n values is exceeded by one in (n + 1)/k.
        double longest = observedYears * (values.Length + 1) / values.Length;
        DataPoint[] observed = [.. values.OrderDescending().Select((value, i) => new DataPoint(longest / (i + 1), value))];
        var curve = Scale.Between(observed[^1].X, Extrapolation * observedYears, CurvePoints, logarithmic: true)
            .Select(years => (Years: years, Fit: atPeriod(years))).ToArray();
        var band = new Band(TailPlots.BandName, [.. curve.Select(at => (at.Years, at.Fit.Interval))]);
        return Figure.Draw(options, "Return levels", note, ExceedancePlots.Periods, new Panel(
            new(options.Amount("Return level")),
            curve[0].Fit.Interval is null ? null : band,
            new Dots("Observed", Ink.Dots(observed.Length), observed),
            new Line("Model", Ink.Solid, [.. curve.Select(at => new DataPoint(at.Years, at.Fit.Level))])));
    }
}
