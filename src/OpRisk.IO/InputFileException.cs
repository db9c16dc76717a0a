using System.ComponentModel;
using OpRisk.IO.Text;

namespace OpRisk.IO;

/// <summary>
/// A file was refused for what it holds. The message is one line that is safe to print on a terminal. It is an
/// <see cref="IOException"/>, so one catch also covers a file that is missing or locked.
/// </summary>
public sealed class InputFileException : IOException
{
    private const int FaultsInMessage = 5;

    internal InputFileException(IReadOnlyList<InputFault> faults, int faultCount, string? fileName = null)
    {
        Faults = faults;
        FaultCount = faultCount;
        FileName = fileName;
    }

    /// <summary>The first faults, 20 at most.</summary>
    public IReadOnlyList<InputFault> Faults { get; }

    /// <summary>How many faults were found. Reading stops at 1,000, so the file may hold more.</summary>
    public int FaultCount { get; }

    /// <summary>The file's name without its folder; null when a stream was read.</summary>
    public string? FileName { get; internal set; }

    /// <summary>The first five faults, each with its row, column, text and the option that settles it.</summary>
    public override string Message => Describe(static option => option);

    /// <summary>The message, with each option under the name that your own users know, such as a command-line flag.</summary>
    /// <param name="optionName">Maps a name in <see cref="InputFault.Options"/> to yours, or to null if you do not offer
    /// it.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string Describe(Func<string, string?> optionName)
    {
        ArgumentNullException.ThrowIfNull(optionName);
        int more = FaultCount - Math.Min(Faults.Count, FaultsInMessage);
        return $"Cannot read {(FileName is null ? "the file" : Printable.Quote(FileName, 100))}: "
            + string.Join("; ", Faults.Take(FaultsInMessage).Select(fault => fault.Describe(optionName)))
            + (more > 0 ? Invariant($"; and {(FaultCount >= Limits.Faults ? "at least " : "")}{more} more.") : ".");
    }
}
