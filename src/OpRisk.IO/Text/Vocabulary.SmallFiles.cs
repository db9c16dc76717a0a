namespace OpRisk.IO.Text;

// The words of the small tables. Scenarios and accounts are forms of our own, so they are in English.
internal static partial class Vocabulary
{
    public const string Rate = "(?:exchange|fx|conversion)?rate(?:to|in)?|fx|taxa(?:decambio)?|cambio|tipodecambio|"
        + "tasa(?:decambio)?|taux(?:dechange)?|(?:wechsel)?kurs|tasso(?:dicambio)?";

    // The level, perhaps with its base, as in "CPI 2015=100"; never a rate of inflation.
    public const string Index = "(?:(?:consumer)?(?:price|preis)?index|cpi|hicp|rpi|deflator|level|"
        + "indice(?:de|des|dei)?(?:precos|precios|prix|prezzi)?|ipca?|vpi)+(?:[0-9]{4}100)?";

    // Headers of statistics offices: a longer title, or the code of a series, such as CPIAUCSL or D7BT.
    public const string IndexSeries = "(?!.*(?:inflation|change|growth|rate|percent|previous|yoy)|.*(?:pc[1ah]|ch[1g])$)"
        + "(?:.*(?:index|indice|cpi|hicp|pcepi|deflator|gdpdef).*|[a-z]+[0-9][a-z0-9]*)";

    public static class Scenarios
    {
        public const string Name = "scenario(?:name)?|risk|name";
        public const string NameInCell = "scenario(?:name|title)?";
        public const string Owner = "(?:risk|scenario)?owner";
        public const string Entity = "(?:legal)?entity";
        public const string Maximum = "max(?:imum)?(?:possible)?(?:single)?(?:loss|amount)?";
        public const string Low = "low(?:er)?(?:end|loss|bound)?";
        public const string High = "(?:high|upper)(?:end|loss|bound)?";
        public const string Use = "use|useas|role";
        public const string Amount =
            $"(?:atleast)?(?:{Vocabulary.Amount}|{OtherAmount}|lossamount)(?:atleast)?|atleast";
        public const string OnceInYears =
            "oncein(?:[nd]?years)?|(?:one|1)in[nd]?years|returnperiod(?:in)?(?:years)?|years";
        public const string Probability = $"(?:yearly|annual)?probability(?:(?:a|per)year)?(?:(?:in)?(?:{Percent}))?";
        public const string Percent = "percent|pct";
        public const string Rate = "(?:yearly|annual)?(?:rate|frequency)|(?:rate|events|losses)(?:a|per)year";
        public const string Typical = "typical(?:loss)?";
        public const string TypicalIs = "typicalis";
        public const string WorstCase = "worst(?:case)?(?:loss)?";
        public const string OneIn = "(?:one|1)inn?";
        public const string Counting = "counting|eventsoryears";
        public const string Family = "family|distribution";
        public const string Threshold = "threshold";
        public const string Remark = "descri|comment|note|remark|rationale|source|owner|date|workshop|scenario";

        public const string Withdrawn = "rejected|withdrawn|retired|superseded|cancell?ed|deleted|excluded|inactive";
        public const string Floor = "floor";
        public const string Own = "own(?:cell)?|cell|scenario";
        public const string Events = "events?|loss(?:es)?";
        public const string Years = "years?";
        public const string Median = "median";
        public const string Mode = "mode|mostlikely";
        public const string Gpd = "gpd|(?:generali[sz]ed)?pareto";
        public const string LogNormal = "lognormal";
    }

    public static class Policies
    {
        public const string Name = "policy(?:name)?";
        public const string Cells = "cells?(?:covered)?|covers|coveredcells";
        public const string Deductible = $"{EachLoss}{Retention}{EachLoss}";
        public const string Limit = $"{EachLoss}limit{EachLoss}";
        public const string AnnualDeductible = $"{Annual}{Retention}|{Retention}{Annual}";
        public const string AnnualLimit = $"{Annual}limit|limit{Annual}";
        public const string Haircut = "haircut";
        public const string Remark = $"{Scenarios.Remark}|premium|insurer|broker|expir|renew|inception";

        private const string Retention = "(?:deductible|retention|excess)";
        private const string EachLoss = "(?:(?:per|each)(?:loss|event|claim|occurrence))?";
        private const string Annual = "(?:annual|aggregate|yearly|(?:a|per)year)+";
    }

    public static class Accounts
    {
        public const string Year = "(?:financial|fiscal)?year|fy|date|period";
        public const string BusinessIndicator = "businessindicator|bi";
        public const string InterestIncome = "interest(?:andlease)?income";
        public const string InterestExpense = "interest(?:andlease)?expenses?";
        public const string InterestEarningAssets = "interestearningassets";
        public const string DividendIncome = "dividendincome|dividends";
        public const string OtherIncome = "otheroperatingincome";
        public const string OtherExpense = "otheroperatingexpenses?";
        public const string FeeIncome = "fees?(?:andcommissions?)?income";
        public const string FeeExpense = "fees?(?:andcommissions?)?expenses?";
        public const string TradingBook = $"{Profit}?(?:on)?(?:the)?tradingbook{Profit}?";
        public const string BankingBook = $"{Profit}?(?:on)?(?:the)?bankingbook{Profit}?";

        private const string Profit = "(?:(?:net)?(?:profit(?:(?:or|and)?loss)?|pl|pnl|result))";
    }
}
