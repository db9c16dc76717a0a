using System.Globalization;
using System.Text;
using OxyPlot;

namespace OpRisk.Reporting.Drawing;

/// <summary>
/// Writes what OxyPlot draws as SVG. OxyPlot's own writer spends an element on each dot, has no viewBox, and gives its clips ids
/// that collide when two charts share a page.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    private const string Break = "\u0001";

    private readonly StringBuilder svg = new();
    private string? series;
    private OxyRect? pendingClip;
    private bool clipIsOpen;

    public SvgCanvas(string title, int width, int height)
    {
        RendersToScreen = false;
        svg.Append(
            Invariant($"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} ")
            + Invariant($"{height}\" role=\"img\" "))
            .Append(
                "font-family=\"Arial, Helvetica, 'Liberation Sans', 'DejaVu Sans', sans-serif\" font-size=\"12\" "
                + "text-rendering=\"geometricPrecision\" fill=\"#1a1a1a\" stroke-linejoin=\"round\">")
            .Append(
                Invariant($"<title>{PlainText.Escape(title)}</title><rect width=\"{width}\" height=\"{height}\" ")
                + "fill=\"#fff\"/>");
    }

    /// <summary>Hides "^{" and "_{" from OxyPlot, which would set what follows as a superscript or a subscript.</summary>
    public static string Literal(string visible) => visible.Replace("{", Break + "{");

    public string Finish() => svg.Append("</svg>").ToString();

    /// <summary>
    /// OxyPlot announces each series by its tool tip. The name goes on the series' shapes, for whoever reads or styles the file.
    /// </summary>
    public override void SetToolTip(string text) => series = text;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new(TextWidth.Of(text, fontSize, fontWeight > FontWeights.Normal), 1.15 * fontSize);

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text)) return;

        // Many programs ignore dominant-baseline, so the baseline is placed here.
        double baseline = p.Y
            + (fontSize * valign switch { VerticalAlignment.Top => 0.92, VerticalAlignment.Middle => 0.35, _ => -0.23 });
        Element(
            $"<text x=\"{N(p.X)}\" y=\"{N(baseline)}\""
            + halign switch
            {
                HorizontalAlignment.Center => " text-anchor=\"middle\"",
                HorizontalAlignment.Right => " text-anchor=\"end\"",
                _ => "",
            }
            + (rotate == 0 ? "" : $" transform=\"rotate({N(rotate)} {N(p.X)} {N(p.Y)})\"")
            + (fontSize == 12 ? "" : $" font-size=\"{N(fontSize)}\"")
            + (fontWeight > FontWeights.Normal ? " font-weight=\"bold\"" : "")
            + (fill == OxyColors.Black ? "" : Paint("fill", fill))
            + $">{PlainText.Escape(text.Replace(Break, ""))}</text>");
    }

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin)
    {
        if (points.Count > 1 && stroke.IsVisible()) Path(Trace(points), OxyColors.Undefined, stroke, thickness, dashArray);
    }

    public override void DrawLineSegments(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin) =>
        Path(string.Concat(points.Chunk(2).Select(Trace)), OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin) =>
        DrawPolygons([points], fill, stroke, thickness, edgeRenderingMode, dashArray, lineJoin);

    public override void DrawPolygons(
        IList<IList<ScreenPoint>> polygons,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin) =>
        Path(
            string.Concat(polygons.Where(polygon => polygon.Count > 2).Select(polygon => Trace(polygon) + "z")),
            fill,
            stroke,
            thickness,
            dashArray);

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        DrawEllipses([rect], fill, stroke, thickness, edgeRenderingMode);

    /// <summary>The only ellipses are round markers of one size. Each is a line of no length with round caps.</summary>
    public override void DrawEllipses(
        IList<OxyRect> rectangles, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        if (rectangles.Count == 0) return;
        string dots = string.Concat(rectangles.Select(dot => $"M{N(dot.Center.X)} {N(dot.Center.Y)}h0"));
        Path(dots, OxyColors.Undefined, fill, rectangles[0].Width, null, " stroke-linecap=\"round\"");
    }

    // A nested viewport clips without an id.
    protected override void SetClip(OxyRect clippingRectangle) => pendingClip = clippingRectangle;

    protected override void ResetClip()
    {
        if (clipIsOpen) svg.Append("</svg>");
        (pendingClip, clipIsOpen) = (null, false);
    }

    // Adding 0 turns −0 into 0.
    private static string N(double value) => (Math.Round(value, 1) + 0.0).ToString(CultureInfo.InvariantCulture);

    private static string Trace(IList<ScreenPoint> points) =>
        "M" + string.Join(' ', points.Select(point => $"{N(point.X)} {N(point.Y)}"));

    private static string Paint(string attribute, OxyColor colour) =>
        colour.IsVisible() ? Invariant($" {attribute}=\"#{colour.R:x2}{colour.G:x2}{colour.B:x2}\"") : $" {attribute}=\"none\"";

    private void Path(string data, OxyColor fill, OxyColor stroke, double thickness, double[]? dashes, string more = "")
    {
        bool stroked = stroke.IsVisible() && thickness > 0;
        if (data.Length == 0 || !(stroked || fill.IsVisible())) return;
        string? pattern = dashes is null ? null : string.Join(' ', dashes.Select(dash => N(dash * thickness)));
        Element(
            $"<path d=\"{data}\"{Paint("fill", fill)}"
            + (fill.A is > 0 and < 255 && fill.IsVisible() ? Invariant($" fill-opacity=\"{fill.A / 255.0:0.##}\"") : "")
            + (stroked ? Paint("stroke", stroke) : "")
            + (stroked && thickness != 1 ? $" stroke-width=\"{N(thickness)}\"" : "")
            + (stroked && pattern is not null ? $" stroke-dasharray=\"{pattern}\"" : "")
            + (series is null ? "" : $" data-series=\"{PlainText.Escape(series).Replace("\"", "&quot;")}\"")
            + $"{more}/>");
    }

    private void Element(string markup)
    {
        if (pendingClip is { } clip)
        {
            (string x, string y, string width, string height) = (N(clip.Left), N(clip.Top), N(clip.Width), N(clip.Height));
            svg.Append(
                "<svg x=\"" + x + $"\" y=\"{y}\" width=\"{width}\" height=\"{height}\" viewBox=\"{x} {y} {width} {height}\">");
            (pendingClip, clipIsOpen) = (null, true);
        }

        svg.Append(markup);
    }
}
