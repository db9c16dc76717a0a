using OpRisk.Reporting.Drawing;

namespace OpRisk.Reporting;

/// <summary>
/// A finished picture from <see cref="Charts"/>. It is immutable, and shows itself as the value of a .NET Interactive cell.
/// </summary>
[TypeFormatterSource(typeof(NotebookFormatter))]
public sealed class Chart
{
    private readonly string svg;

    internal Chart(string title, string svg) => (Title, this.svg) = (title, svg);

    /// <summary>The title, as it is drawn.</summary>
    public string Title { get; }

    /// <summary>
    /// One <c>svg</c> element, without a script, an id or a reference. It can be a file, or stand in a page beside others.
    /// </summary>
    public string ToSvg() => svg;

    /// <summary>Writes the SVG to a file, whole or not at all.</summary>
    /// <param name="path">The file, in a folder that exists. Any file of that name is replaced.</param>
    public void Save(string path) => WholeFile.Write(path, svg + "\n");

    /// <summary>The title.</summary>
    public override string ToString() => Title;
}
