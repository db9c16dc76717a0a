using OpRisk.IO.Sources;
using OpRisk.IO.Tables;
using OpRisk.IO.Text;

namespace OpRisk.IO.Bookings;

/// <summary>Numbers each spelling of an entity, from 1, and at the end joins the spellings of one entity as of a cell.</summary>
internal sealed class EntityNames(Header header, Findings findings)
{
    private const string Option = nameof(LossFileOptions.EntityColumn);

    private readonly Dictionary<string, ushort>.AlternateLookup<ReadOnlySpan<char>> numbers =
        new Dictionary<string, ushort>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<int> uses = [0];
    private readonly RowTally unnamed = new();

    /// <summary>The number of the current row's spelling; 0 if it has none.</summary>
    public ushort Read(RowSource rows)
    {
        if (header.Entity < 0) return 0;
        if (rows.IsUncalculated(header.Entity))
            findings.Add(InputFaultKind.BadRow, rows.PlaceOf(header.Entity, header.Names), Findings.Uncalculated);
        ReadOnlySpan<char> spelling = rows[header.Entity];
        if (spelling.IsEmpty)
        {
            unnamed.Add(rows.Number);
            return 0;
        }

        if (!numbers.TryGetValue(spelling, out ushort number)) number = Add(spelling, rows.Number);
        uses[number]++;
        return number;
    }

    public void Warn() => findings.Warn(WarningCodes.EmptyValues, unnamed, "Losses with an empty entity were given none");

    /// <summary>The name for each number: the commonest spelling of its entity.</summary>
    public string?[] Settle()
    {
        string?[] names = new string?[uses.Count];
        foreach (var spellings in numbers.Dictionary.GroupBy(spelling => CellNames.KeyOf(Spelling.Tidy(spelling.Key))))
        {
            string commonest = Spelling.Tidy(spellings.MaxBy(spelling => uses[spelling.Value]).Key);
            foreach ((_, ushort number) in spellings) names[number] = commonest;
        }

        return names;
    }

    private ushort Add(ReadOnlySpan<char> spelling, int row)
    {
        if (spelling.Length > Limits.CellNameLength)
            throw Findings.OverLimit("the entity's name", Limits.CellNameLength, "characters", row, Option);
        if (uses.Count > Limits.EntitySpellings)
            throw Findings.OverLimit("the file", Limits.EntitySpellings, "spellings of entities", row, Option);
        uses.Add(0);
        return numbers[spelling] = (ushort)(uses.Count - 1);
    }
}
