namespace OpRisk.IO;

/// <summary>The sizes beyond which a file is refused. docs/limits.md states them.</summary>
internal static class Limits
{
    public const long TextBytes = 4L << 30;
    public const int RowLength = 1_000_000;
    public const int Columns = 16_384;
    public const int Events = 50_000_000;
    public const int Cells = 10_000;
    public const int CellSpellings = 50_000;
    public const int EntitySpellings = 10_000;
    public const int CellNameLength = 500;
    public const int RowsAboveHeader = 100;
    public const int SmallTableRows = 1_000_000;
    public const int ScenarioCells = 2_000;
    public const int MatrixCells = 256;
    public const int WatchedIds = 2_000_000;
    public const int Faults = 1_000;

    public const long WorkbookBytes = 512L << 20;
    public const long ExpandedBytes = 2L << 30;
    public const int ExpansionRatio = 200;
    public const int WorkbookParts = 10_000;
    public const int Sheets = 1_000;
    public const int SheetRows = 1_048_576;
    public const long SheetArea = 500_000_000;
}
