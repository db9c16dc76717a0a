using OxyPlot;
using OxyPlot.Series;

namespace OpRisk.Reporting.Drawing;

/// <summary>A panel's two scales, and about how many pixels each has.</summary>
internal sealed record Frame(Scale X, Scale Y, double Width, double Height)
{
    public DataPoint Place(DataPoint point) => new(X.Place(point.X), Y.Place(point.Y));
}

/// <summary>One thing drawn in a panel, in the units of the data. Its name is its entry in the legend.</summary>
internal abstract record Layer(string? Name, Ink Ink)
{
    /// <summary>
    /// Whether the vertical axis may cut the layer off, as it does a model's curve or a wide band, to keep the data legible.
    /// </summary>
    public bool Clipped { get; init; }

    /// <summary>The points that the axes must reach. A coordinate of NaN asks for nothing.</summary>
    public abstract IEnumerable<DataPoint> Extent { get; }

    public abstract XYAxisSeries ToSeries(Frame frame);

    protected LineSeries Stroke(IEnumerable<DataPoint> places)
    {
        var series = new LineSeries
        {
            Color = Ink.Colour,
            StrokeThickness = Ink.Size,
            Dashes = Ink.Dashes,
            LineStyle = LineStyle.Solid,
            MinimumSegmentLength = 0.5,
        };
        series.Points.AddRange(places);
        return series;
    }
}

/// <summary>A marker at each point, but for those that others hide.</summary>
internal sealed record Dots(string? Name, Ink Ink, IReadOnlyList<DataPoint> Points) : Layer(Name, Ink)
{
    public override IEnumerable<DataPoint> Extent => Points;

    public override XYAxisSeries ToSeries(Frame frame)
    {
        var series = new ScatterSeries
        {
            MarkerType = Ink.Marker,
            MarkerSize = Ink.Size,
            MarkerFill = Ink.Colour,
            MarkerStrokeThickness = 0,
        };
        IEnumerable<DataPoint> places =
            Points.Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y)).Select(frame.Place);
        series.Points.AddRange(
            Thinning.Scatter(places, frame.Width, frame.Height).Select(place => new ScatterPoint(place.X, place.Y)));
        return series;
    }
}

/// <summary>A line through points, which <see cref="DataPoint.Undefined"/> breaks.</summary>
internal sealed record Line(string? Name, Ink Ink, IReadOnlyList<DataPoint> Points) : Layer(Name, Ink)
{
    public override IEnumerable<DataPoint> Extent => Points;

    public override XYAxisSeries ToSeries(Frame frame) => Stroke(Thinning.Line([.. Points.Select(frame.Place)], frame.Width));
}

/// <summary>A line across the whole panel at one value of X or of Y.</summary>
internal sealed record Rule(string? Name, Ink Ink, double X = double.NaN, double Y = double.NaN) : Layer(Name, Ink)
{
    public override IEnumerable<DataPoint> Extent => [new(X, Y)];

    public override XYAxisSeries ToSeries(Frame frame) => Stroke(
        double.IsNaN(Y)
            ? [new(frame.X.Place(X), frame.Y.Start), new(frame.X.Place(X), frame.Y.End)]
            : [new(frame.X.Start, frame.Y.Place(Y)), new(frame.X.End, frame.Y.Place(Y))]);
}

/// <summary>Rectangles, each by two opposite corners. One with an infinite side runs to the edge of the panel.</summary>
internal sealed record Boxes(string? Name, Ink Ink, IReadOnlyList<(DataPoint From, DataPoint To)> Corners) : Layer(Name, Ink)
{
    public Ink? Outline { get; init; }

    public override IEnumerable<DataPoint> Extent => Corners.SelectMany(box => new[] { box.From, box.To });

    public override XYAxisSeries ToSeries(Frame frame)
    {
        var series = new RectangleBarSeries
        {
            FillColor = Ink.Colour,
            StrokeColor = (Outline ?? Ink).Colour,
            StrokeThickness = Outline is null ? 0 : 0.8,
            LabelFormatString = null,
        };
        foreach ((DataPoint from, DataPoint to) in Corners)
            series.Items.Add(new(frame.X.Place(from.X), frame.Y.Place(from.Y), frame.X.Place(to.X), frame.Y.Place(to.Y)));
        return series;
    }
}

/// <summary>The area that intervals sweep along X. It has a gap where there is no interval.</summary>
internal sealed record Band(string? Name, IReadOnlyList<(double X, ConfidenceInterval? Interval)> Points) : Layer(Name, Ink.Band)
{
    public override IEnumerable<DataPoint> Extent => Edge(range => range.Lower).Concat(Edge(range => range.Upper));

    public override XYAxisSeries ToSeries(Frame frame)
    {
        var series = new AreaSeries
        {
            Fill = Ink.Colour,
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
            MinimumSegmentLength = 0.5,
        };
        series.Points.AddRange(Thinning.Line([.. Edge(range => range.Lower).Select(frame.Place)], frame.Width));
        series.Points2.AddRange(Thinning.Line([.. Edge(range => range.Upper).Select(frame.Place)], frame.Width));
        return series;
    }

    private IEnumerable<DataPoint> Edge(Func<ConfidenceInterval, double> end) =>
        Points.Select(point => point.Interval is { } range ? new DataPoint(point.X, end(range)) : DataPoint.Undefined);
}
