namespace OpRisk;

public static partial class WarningCodes
{
    /// <summary>A scenario's fitted distribution misses a stated amount by over 25%.</summary>
    public const string ScenarioMisfit = "scenario-misfit";

    /// <summary>The rate solved for a scenario is over 100 times that of its most frequent statement.</summary>
    public const string ScenarioRate = "scenario-rate";

    /// <summary>A scenario's VaR is over ten times the largest amount that was stated.</summary>
    public const string BeyondStatements = "beyond-statements";

    /// <summary>A scenario's losses are rarer than the level of VaR, so its own VaR is zero.</summary>
    public const string RarerThanLevel = "rarer-than-level";

    /// <summary>A floor's statement was left out, because another is at least as large and as frequent.</summary>
    public const string StatementLeftOut = "statement-left-out";

    /// <summary>The cap on a single loss is below an amount that experts stated.</summary>
    public const string StatementAboveCap = "statement-above-cap";

    /// <summary>One statement of a floor would give more capital alone than all of them do together.</summary>
    public const string StatementLowersCapital = "statement-lowers-capital";

    /// <summary>In a bank with events, a cell of named scenarios has none.</summary>
    public const string ScenariosAlone = "scenarios-alone";

    /// <summary>The yearly counts show a trend that the frequency does not follow.</summary>
    public const string Trend = "trend";

    /// <summary>The frequency is next year's forecast from a trend, and not the mean of the past years.</summary>
    public const string TrendFollowed = "trend-followed";

    /// <summary>The last year has far fewer losses than those before it, perhaps because they are booked late.</summary>
    public const string ThinLastYear = "thin-last-year";

    /// <summary>A cell's first years are empty, so its frequency rests on the later ones.</summary>
    public const string LateStart = "late-start";

    /// <summary>A forecast takes a covariate outside the range in which it was observed.</summary>
    public const string CovariateOutOfRange = "covariate-out-of-range";

    /// <summary>In a backtest, the totals of a cell or of the bank were too high for the model at 5%, or too low at 1%.</summary>
    public const string BacktestRejected = "backtest-rejected";

    /// <summary>A cell, or its floor of scenarios, could not be backtested.</summary>
    public const string NotBacktested = "not-backtested";
}
