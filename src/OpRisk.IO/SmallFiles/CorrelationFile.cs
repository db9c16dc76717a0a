using OpRisk.Capital;
using OpRisk.IO.SmallFiles;
using OpRisk.IO.Tables;

namespace OpRisk.IO;

/// <summary>
/// Reads <see cref="CapitalModel.Correlations"/> from a CSV or xlsx file with the cells' names along both edges, each in any
/// order. One triangle is enough, the diagonal may be blank, and entries may be percentages.
/// </summary>
public static class CorrelationFile
{
    /// <summary>Reads the file at a path.</summary>
    /// <exception cref="InputFileException">The file has faults, such as a pair with no entry or two that differ.</exception>
    /// <exception cref="IOException">The file is missing or cannot be opened.</exception>
    public static CellCorrelations Read(string path, SmallFileOptions? options = null) =>
        TableFile.FromPath(path, stream => Read(stream, options));

    /// <summary>Reads a stream from its position to its end, and leaves it open.</summary>
    /// <exception cref="InputFileException">The file has faults, such as a pair with no entry or two that differ.</exception>
    public static CellCorrelations Read(Stream stream, SmallFileOptions? options = null)
    {
        (SmallTable table, int names, int[] numbers) = SmallTable.ReadMatrix(stream, options, "cell");
        if (numbers.Length > Limits.MatrixCells) throw Findings.OverLimit("the matrix", Limits.MatrixCells, "cells");
        return new MatrixRows(table, names, numbers).ToCorrelations();
    }
}
