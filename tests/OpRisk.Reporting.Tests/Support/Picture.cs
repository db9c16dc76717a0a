using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace OpRisk.Reporting.Tests.Support;

/// <summary>Reads a chart back as a person would: by holding its marks against the labels of its axes.</summary>
internal sealed partial class Picture(XElement root)
{
    public Picture(Chart chart)
        : this(XElement.Parse(chart.ToSvg()))
    {
    }

    public string[] Texts => [.. Elements("text").Select(text => text.Value)];

    /// <summary>The labels under the horizontal axis, which are the highest centred texts.</summary>
    public (string Label, double At)[] XLabels =>
    [
        .. Elements("text").Where(
            text => (string?)text.Attribute("text-anchor") == "middle" && text.Attribute("transform") is null)
            .GroupBy(text => Number(text, "y")).MinBy(line => line.Key)!.Select(text => (text.Value, Number(text, "x"))),
    ];

    /// <summary>The labels beside the vertical axes, each at the height of its middle.</summary>
    public (string Label, double At)[] YLabels =>
        [.. Elements("text").Where(text => (string?)text.Attribute("text-anchor") == "end").Select(text => (text.Value, Number(text, "y") - 4.2))];

    public static double Value(string label)
    {
        (string suffix, double size) = new[] { ("k", 1e3), ("M", 1e6), ("bn", 1e9), ("tn", 1e12), ("", 1) }.First(
            unit => label.EndsWith(unit.Item1, StringComparison.Ordinal));
        return size
            * double.Parse(
                label[..^suffix.Length].Replace('−', '-'),
                NumberStyles.Float | NumberStyles.AllowThousands,
                CultureInfo.InvariantCulture);
    }

    /// <summary>The pixels of a series in one panel, counted from the top. A diamond counts as its centre.</summary>
    public (double X, double Y)[] Pixels(string? series, int panel = 0) => [.. Paths(series, panel).SelectMany(Vertices)];

    /// <summary>Where the labels of the axes say that a point belongs.</summary>
    public Func<double, double, (double X, double Y)> Locator(string? series, Axes axes, int panel = 0)
    {
        XElement frame = Paths(series, panel).First().Parent!;
        double top = Number(frame, "y") - 1, bottom = top + Number(frame, "height") + 2;
        Func<double, double> across = Ruler(XLabels, axes.HasFlag(Axes.LogX), axes.HasFlag(Axes.Years) ? Day : Value);
        Func<double, double> up = axes.HasFlag(Axes.Rows)
            ? row => YLabels[(int)row].At
            : Ruler([.. YLabels.Where(label => label.At >= top && label.At <= bottom)], axes.HasFlag(Axes.LogY), Value);
        return (x, y) => (across(x), up(y));

        static double Day(string year) => new DateOnly(int.Parse(year, CultureInfo.InvariantCulture), 1, 1).DayNumber;
    }

    /// <summary>Every point has a dot close by, and every dot stands on a point.</summary>
    public void ShouldDot(string? series, IEnumerable<(double X, double Y)> points, Axes axes, int panel = 0)
    {
        var locate = Locator(series, axes, panel);
        (double X, double Y)[] expected = [.. points.Select(point => locate(point.X, point.Y))], drawn = Pixels(series, panel);
        expected.Max(point => drawn.Min(dot => Distance(dot, point)))
            .Should().BeLessThan(2, "no point of {0} is missing", series);
        drawn.Max(dot => expected.Min(point => Distance(dot, point)))
            .Should().BeLessThan(0.5, "no dot of {0} is made up", series);
    }

    /// <summary>The outline of the series passes through every point.</summary>
    public void ShouldTrace(string? series, IEnumerable<(double X, double Y)> points, Axes axes, int panel = 0)
    {
        var locate = Locator(series, axes, panel);
        var segments = Paths(series, panel).Select(Vertices).SelectMany(path => path.Zip(path.Skip(1))).ToArray();
        points.Select(point => locate(point.X, point.Y)).Max(
            point => segments.Min(segment => Distance(point, segment.First, segment.Second)))
            .Should().BeLessThan(1.2, "{0} passes through its points", series);
    }

    /// <summary>
    /// It holds only shapes and text, every coordinate is a number, and each axis has at least two distinct labels in order.
    /// </summary>
    public void ShouldBeSound()
    {
        root.Name.Should().Be(XName.Get("svg", "http://www.w3.org/2000/svg"));
        root.Descendants().Select(element => element.Name.LocalName)
            .Should().BeSubsetOf(["svg", "title", "rect", "path", "text"]);
        foreach (XAttribute attribute in root.Descendants().Attributes().Where(
            attribute => attribute.Name.LocalName is "d" or "x" or "y" or "width" or "height"))
            Coordinates().IsMatch(attribute.Value).Should().BeTrue("{0} holds only numbers", attribute);
        XLabels.Select(label => label.Label).Should().HaveCountGreaterThan(1).And.OnlyHaveUniqueItems();
        XLabels.Select(label => label.At).Should().BeInAscendingOrder();
        YLabels.Should().NotBeEmpty();
    }

    private static double Number(XElement element, string attribute) => (double)element.Attribute(attribute)!;

    private static Func<double, double> Ruler((string Label, double At)[] labels, bool logarithmic, Func<string, double> read)
    {
        double Measure(double value) => logarithmic ? Math.Log(value) : value / 2;
        (double from, double to) = (Measure(read(labels[0].Label)), Measure(read(labels[^1].Label)));
        double At(double value) => double.Lerp(labels[0].At, labels[^1].At, (Measure(value) - from) / (to - from));
        foreach ((string label, double at) in labels)
            At(read(label)).Should().BeApproximately(at, 0.4, "the label {0} stands on its scale", label);
        return At;
    }

    private static (double X, double Y)[] Vertices(XElement path) =>
    [
        .. path.Attribute("d")!.Value.Split('M', StringSplitOptions.RemoveEmptyEntries).SelectMany(part =>
        {
            (double X, double Y)[] corners =
            [
                .. part.Replace("h0", "").TrimEnd('z').Split(' ')
                    .Select(text => double.Parse(text, CultureInfo.InvariantCulture)).Chunk(2).Select(pair => (pair[0], pair[1])),
            ];
            bool diamond = part.EndsWith('z') && corners.Length == 4 && path.Attribute("fill")!.Value == "#d55e00";
            return diamond
                ? [(corners.Average(corner => corner.X), corners.Average(corner => corner.Y))]
                : part.EndsWith('z') ? corners.Append(corners[0]) : corners;
        }),
    ];

    private static double Distance((double X, double Y) a, (double X, double Y) b) =>
        Math.Sqrt(((a.X - b.X) * (a.X - b.X)) + ((a.Y - b.Y) * (a.Y - b.Y)));

    private static double Distance((double X, double Y) point, (double X, double Y) from, (double X, double Y) to)
    {
        (double dx, double dy) = (to.X - from.X, to.Y - from.Y);
        double along =
            Math.Clamp((((point.X - from.X) * dx) + ((point.Y - from.Y) * dy)) / Math.Max(1e-9, (dx * dx) + (dy * dy)), 0, 1);
        return Distance(point, (from.X + (along * dx), from.Y + (along * dy)));
    }

    [GeneratedRegex(@"^[-0-9. Mhz]+$")]
    private static partial Regex Coordinates();

    private IEnumerable<XElement> Elements(string name) => root.Descendants().Where(element => element.Name.LocalName == name);

    // The legend's samples carry the names too, but only a panel is clipped away from the left edge.
    private IGrouping<double, XElement> Paths(string? series, int panel) =>
        Elements("path").Where(path => (double?)path.Parent!.Attribute("x") > 0 && (series is null
                ? path.Attribute("data-series") is null && path.Attribute("stroke-linecap") is not null
                : ((string?)path.Attribute("data-series"))?.StartsWith(series, StringComparison.Ordinal) == true))
            .GroupBy(path => Number(path.Parent!, "y")).OrderBy(group => group.Key).ElementAt(panel);
}

[Flags]
internal enum Axes
{
    Linear = 0,
    LogX = 1,
    LogY = 2,
    LogLog = LogX | LogY,
    Years = 4,
    Rows = 8,
}
