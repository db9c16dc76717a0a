using System.Diagnostics.CodeAnalysis;

namespace OpRisk.Reporting.Drawing;

/// <summary>
/// .NET Interactive finds this attribute, and the members of its source, by their names alone, so no package is needed.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TypeFormatterSourceAttribute(Type formatterSourceType) : Attribute
{
    public Type FormatterSourceType => formatterSourceType;

    public string[] PreferredMimeTypes { get; } = ["text/html"];
}

/// <summary>Shows a chart in a notebook.</summary>
[SuppressMessage("Performance", "CA1822", Justification = "The notebook looks for instance members.")]
internal sealed class NotebookFormatter
{
    public string MimeType => "text/html";

    public IEnumerable<object> CreateTypeFormatters() => [this];

    public bool Format(object instance, TextWriter writer)
    {
        if (instance is Chart chart) writer.Write(chart.ToSvg());
        return instance is Chart;
    }
}
