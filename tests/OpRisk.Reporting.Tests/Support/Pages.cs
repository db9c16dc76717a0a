using System.Xml.Linq;

namespace OpRisk.Reporting.Tests.Support;

/// <summary>Reads a report back.</summary>
internal static class Pages
{
    /// <summary>
    /// Parses a page, and checks what holds for all: no script, no reference beyond the page, no NaN, and sound charts.
    /// </summary>
    public static XElement Parse(string html)
    {
        XElement page = XDocument.Parse(html).Root!;
        string[] ids = [.. page.Descendants().Attributes("id").Select(id => id.Value)];
        ids.Should().OnlyHaveUniqueItems();
        page.Descendants().Select(element => element.Name.LocalName).Distinct()
            .Should().NotContain(["script", "img", "iframe", "object"]);
        page.Descendants().Attributes("href").Select(link => link.Value)
            .Should().BeSubsetOf(["data:,", .. ids.Select(id => "#" + id)]);
        (html.Contains("NaN") || html.Contains("url(") || html.Contains('\r')).Should().BeFalse();
        foreach (XElement figure in page.Descendants("figure")) new Picture(figure.Elements().Single()).ShouldBeSound();
        return page;
    }

    public static XElement Part(XElement page, string id) =>
        page.Descendants().Single(element => (string?)element.Attribute("id") == id);

    public static Dictionary<string, string> Facts(XElement part) =>
        part.Descendants("dt").ToDictionary(name => name.Value, name => name.ElementsAfterSelf().First().Value);

    public static string[] Column(XElement part, string caption, string header)
    {
        XElement table =
            part.Descendants("table")
                .Single(one => one.Element("caption")!.Value.StartsWith(caption, StringComparison.Ordinal));
        int column = table.Descendants("th").Select(cell => cell.Value).ToList().IndexOf(header);
        return [.. table.Element("tbody")!.Elements().Select(row => row.Elements().ElementAt(column).Value)];
    }

    public static void ShouldHold(XElement part, string caption, string header, IEnumerable<double> expected) =>
        Column(part, caption, header).Select(Picture.Value)
            .Should().Equal(expected, (shown, exact) => Math.Abs(shown - exact) <= 5e-4 * Math.Abs(exact));
}
