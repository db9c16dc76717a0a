namespace OpRisk.IO;

/// <summary>What is wrong with a file.</summary>
public enum InputFaultKind
{
    /// <summary>The file is damaged, or is neither delimited text nor an xlsx workbook.</summary>
    UnreadableFile,

    /// <summary>The file is beyond one of the stated limits.</summary>
    LimitExceeded,

    /// <summary>The file has no rows of data.</summary>
    NoData,

    /// <summary>A column or sheet that is needed was not found.</summary>
    NotFound,

    /// <summary>The file can be read in more than one way, with different results.</summary>
    Ambiguous,

    /// <summary>A row does not fit the table: too many fields, a broken quote, or text between the rows of data.</summary>
    BadRow,

    /// <summary>A date is empty, unreadable, implausible or, among prices, repeated.</summary>
    BadDate,

    /// <summary>An amount or price is empty or unreadable, or a price is not positive.</summary>
    BadNumber,

    /// <summary>The name of a cell is empty or damaged.</summary>
    BadCell,

    /// <summary>The amounts are in more than one currency.</summary>
    MixedCurrencies,

    /// <summary>The rates lack a currency, or a date, that an amount needs.</summary>
    MissingRate,
}
