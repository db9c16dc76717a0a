using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace OpRisk.Reporting.Drawing;

/// <summary>A vertical axis and the layers drawn against it, back to front. A null layer is passed over.</summary>
internal sealed class Panel(AxisPlan y, params IEnumerable<Layer?> layers)
{
    public AxisPlan Y => y;

    public Layer[] Layers { get; } = [.. layers.OfType<Layer>()];
}

/// <summary>Lays out a title, a note, panels stacked over one horizontal axis, and a legend.</summary>
internal static class Figure
{
    public const int MostRows = 60;

    private const double TextSize = 12, TitleSize = 14, NoteSize = 11, Edge = 8, RowHeight = 20, PanelGap = 0.06;

    // Ticks are chosen before OxyPlot lays the chart out, from these allowances for what surrounds the panels.
    private const double BesidePanels = 95, BelowPanels = 56, LegendLine = 17;

    private static readonly OxyColor Grey = OxyColor.FromRgb(0x55, 0x55, 0x55);

    public static Chart Draw(ChartOptions options, string title, string? note, AxisPlan x, params Panel[] panels)
    {
        double inner = options.Width - (2 * Edge), nameWidth = 0.38 * inner;
        (title, double titleSize) = TextWidth.Shrink(options.Title ?? title, inner, TitleSize, bold: true);
        string? subject = options.Cell is null ? null : TextWidth.Fit(options.Cell, inner, NoteSize);
        List<string> noteLines = TextWidth.Wrap(string.Join(" · ", new[] { subject, note }.OfType<string>()), inner, NoteSize);
        string[] rows = [.. panels[0].Y.RowNames.Select(name => TextWidth.Fit(name, nameWidth, TextSize))];
        string[] legend =
        [
            .. panels.SelectMany(panel => panel.Layers).Select(layer => layer.Name).OfType<string>().Distinct().Select(
                name => LegendName(name, inner)),
        ];

        double top = 26 + (14 * noteLines.Count), below = BelowPanels + (LegendLine * LegendLines(legend, inner));
        int height = rows.Length > 0 ? (int)(top + below + (RowHeight * (rows.Length + 2))) : options.Height;
        double width = rows.Length > 0
            ? inner - 30 - rows.Max(name => TextWidth.Of(name, TextSize))
            : options.Width - BesidePanels;
        double share = (1 - (PanelGap * (panels.Length - 1))) / panels.Length, panelHeight = share * (height - top - below);

        PlotModel model = NewModel();
        var across =
            new Scale(x, panels.SelectMany(panel => panel.Layers).SelectMany(layer => layer.Extent).Select(point => point.X));
        model.Axes.Add(new PlaceAxis(across, width, AxisPosition.Bottom));
        HashSet<string> named = [];
        foreach ((int index, Panel panel) in panels.Index())
        {
            var up = new Scale(
                panel.Y with { RowNames = rows },
                panel.Layers.Where(layer => !layer.Clipped).SelectMany(layer => layer.Extent).Select(point => point.Y));
            double end = 1 - (index * (share + PanelGap));
            var axis = new PlaceAxis(up, panelHeight, AxisPosition.Left)
            {
                Key = Invariant($"y{index}"),
                StartPosition = end - share,
                EndPosition = end,
            };
            model.Axes.Add(axis);
            foreach (Layer layer in panel.Layers)
            {
                XYAxisSeries series = layer.ToSeries(new(across, up, width, panelHeight));
                series.YAxisKey = axis.Key;
                series.ToolTip = layer.Name is null ? null : PlainText.Visible(layer.Name, 100);
                series.Title = layer.Name is not null && named.Add(layer.Name)
                    ? SvgCanvas.Literal(LegendName(layer.Name, inner))
                    : null;
                model.Series.Add(series);
            }
        }

        var canvas = new SvgCanvas(title, options.Width, height);
        canvas.DrawText(
            new(Edge, 6), title, OxyColors.Black, "", titleSize, FontWeights.Bold, 0, HorizontalAlignment.Left,
            VerticalAlignment.Top, null);
        foreach ((int index, string line) in noteLines.Index())
            canvas.DrawText(
                new(Edge, 25 + (14 * index)), line, Grey, "", NoteSize, FontWeights.Normal, 0, HorizontalAlignment.Left,
                VerticalAlignment.Top, null);
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(canvas, new(0, top, options.Width, height - top));

        // OxyPlot catches what goes wrong and draws the message in place of the chart.
        return model.GetLastPlotException() is { } fault
            ? throw new InvalidOperationException($"'{title}' could not be drawn.", fault)
            : new(title, canvas.Finish());
    }

    private static string LegendName(string name, double inner) => TextWidth.Fit(name, inner - 50, TextSize);

    private static int LegendLines(string[] names, double inner)
    {
        (int lines, double room) = (0, 0);
        foreach (double entry in names.Select(name => TextWidth.Of(name, TextSize) + 42))
            (lines, room) = entry > room ? (lines + 1, inner - entry) : (lines, room - entry);
        return lines;
    }

    private static PlotModel NewModel() => new()
    {
        DefaultFontSize = TextSize,
        Padding = new(Edge, 6, Edge + 4, 4),
        PlotAreaBorderThickness = new(0),
        Legends =
        {
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                AllowUseFullExtent = true,
                LegendSymbolLength = 22,
                LegendItemSpacing = 14,
                LegendLineSpacing = 3,
                LegendMargin = 4,
                LegendPadding = 2,
            },
        },
    };

    /// <summary>An axis of places, whose ticks and labels come from its scale.</summary>
    private sealed class PlaceAxis : LinearAxis
    {
        private readonly Tick[] ticks;

        public PlaceAxis(Scale scale, double length, AxisPosition position)
        {
            ticks = Ticks.For(scale, length, horizontal: position == AxisPosition.Bottom);
            (Position, Minimum, Maximum) = (position, scale.Start, scale.End);
            string logarithmic = $"{scale.Plan.Title}, log scale";
            bool sayLog = scale.IsLogarithmic && TextWidth.Shrink(logarithmic, length + 8, TextSize).Text == logarithmic;
            (string title, TitleFontSize) = TextWidth.Shrink(sayLog ? logarithmic : scale.Plan.Title, length + 8, TextSize);
            Title = title.Length == 0 ? null : SvgCanvas.Literal(title);
            LabelFormatter = place => SvgCanvas.Literal(ticks.MinBy(tick => Math.Abs(tick.Place - place)).Label);
            (AxislineStyle, AxislineColor, TicklineColor, MajorTickSize, AxisTitleDistance) =
                (LineStyle.Solid, Grey, Grey, 4, position == AxisPosition.Left ? 11 : 6);
            (MajorGridlineStyle, MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(0xE6, 0xE6, 0xE6));
        }

        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            majorLabelValues = majorTickValues = [.. ticks.Select(tick => tick.Place)];
            minorTickValues = [];
        }
    }
}
