namespace OpRisk;

public static partial class WarningCodes
{
    /// <summary>The weight that a code has unless its warning states another.</summary>
    internal static WarningWeight WeightOf(string code) => code switch
    {
        NoEvidence or ManyTies or TrendFollowed or NotesLeftOut => WarningWeight.Note,
        ScenariosAlone or UninsuredShare => WarningWeight.Note,
        ImplausibleCapital or StatementAboveCap or UnlikeRecentYears => WarningWeight.Grave,
        _ => WarningWeight.Caution,
    };
}
