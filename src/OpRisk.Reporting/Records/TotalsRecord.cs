using System.ComponentModel;

namespace OpRisk.Reporting;

/// <summary>The VaR of each total, as a <see cref="CapitalRecord"/> stores it.</summary>
public sealed record TotalsRecord
{
    /// <summary>For the serializer.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public TotalsRecord() { }

    /// <summary>The sum of the cells' VaRs.</summary>
    public required double Comonotonic { get; init; }

    /// <summary>With independent cells.</summary>
    public required double Independent { get; init; }

    /// <summary>With the cells joined by a copula.</summary>
    public required double Copula { get; init; }
}
